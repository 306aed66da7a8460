// Aho and Corasick's automaton (1975), turned to report by start: the other set kernels' fallback.
//
// The trie is implicit. A node is a byte of the sorted dictionary, in the first entry that has its
// string, so its first child is the next byte and only branches need a table. The state is the
// longest path from the first undecided start. Its failure link leads to the next start that is
// still on a path. The starts in between have left the trie inside the node's own string, so their
// matches are known beforehand, much as in Song and others' LinMaxMatch (2021). One node is thus
// all the state.
//
// Most searches never need a fallback, and building this one takes longer than all else that a set
// prepares. So the constructor only sets its memory aside. Starts are decided by binary search in
// the dictionary until that has cost a fair share of building the automaton.

#include <atomic>

#include "core/kernel.hpp"
#include "core/once.hpp"
#include "set/set_problem.hpp"

namespace leapfind::detail {
namespace {

// A node's number is one more than its byte's place in the dictionary.
constexpr uint32_t trie_root = 0;

// A vector that can be filled later without allocating. Its pages are not touched until then.
template <class Element>
std::vector<Element> with_room_for(size_t size) {
  std::vector<Element> elements;
  elements.reserve(size);
  return elements;
}

// An array of entries, most of which are none, in pages that exist once they are written to.
class SparseEntries {
 public:
  explicit SparseEntries(size_t size)
      : size_(size),
        pages_(with_room_for<uint32_t>(size / page + 1)),
        values_(with_room_for<uint32_t>(size + 2 * page)) {}

  void clear() {
    pages_.assign(size_ / page + 1, 0);
    values_.assign(page, no_entry);
  }

  uint32_t operator[](size_t index) const { return values_[pages_[index / page] + index % page]; }
  void set(size_t index, uint32_t entry) {
    if (entry == no_entry) return;
    uint32_t& first = pages_[index / page];
    if (first == 0) {
      first = static_cast<uint32_t>(values_.size());
      values_.resize(first + page, no_entry);
    }
    values_[first + index % page] = entry;
  }

 private:
  static constexpr size_t page = 16;

  size_t size_;
  std::vector<uint32_t> pages_;
  std::vector<uint32_t> values_;
};

// The children that are not the next byte, by open addressing.
class Branches {
 public:
  explicit Branches(const Dictionary& dictionary)
      : slots_(with_room_for<uint64_t>(dictionary.size() * 3 / 2 + 1)) {}

  void clear() { slots_.assign(slots_.capacity(), 0); }
  void add(uint32_t parent, Byte byte, uint32_t child) {
    slots_[slot_of(key_of(parent, byte))] = key_of(parent, byte) << node_bits | (child - 1);
  }
  uint32_t child_of(uint32_t parent, Byte byte) const {
    const uint64_t slot = slots_[slot_of(key_of(parent, byte))];
    return slot == 0 ? trie_root : static_cast<uint32_t>(slot & low_bits(node_bits)) + 1;
  }
  const void* home_of(uint32_t parent, Byte byte) const {
    return &slots_[first_slot(key_of(parent, byte))];
  }

 private:
  // Enough for a parent, which is never the root or the last node, and for a child less one.
  static constexpr size_t node_bits = lowest_bit(max_set_bytes);

  static uint64_t key_of(uint32_t parent, Byte byte) { return uint64_t{parent} << 8 | byte; }
  size_t first_slot(uint64_t key) const {
    return (key * golden_multiplier >> 32) * slots_.size() >> 32;
  }
  size_t slot_of(uint64_t key) const {
    size_t slot = first_slot(key);
    while (slots_[slot] != 0 && slots_[slot] >> node_bits != key)
      slot = slot + 1 == slots_.size() ? 0 : slot + 1;
    return slot;
  }

  std::vector<uint64_t> slots_;
};

class AhoCorasick {
 public:
  explicit AhoCorasick(const Dictionary& dictionary)
      : dictionary_(dictionary),
        bytes_(dictionary.bytes().data),
        nodes_(with_room_for<Node>(node_count())),
        ranks_(with_room_for<Rank>(node_count() / 32 + 1)),
        branches_(dictionary),
        inner_(node_count()),
        tails_(with_room_for<Tail>(dictionary.size())),
        path_(with_room_for<uint32_t>(dictionary.size())) {}

  // Allocates nothing, and does not depend on what an unfinished call has left.
  void build() {
    nodes_.assign(node_count(), {});
    ranks_.assign(node_count() / 32 + 1, {});
    path_.clear();
    branches_.clear();
    inner_.clear();
    rank_entries();
    add_branches();
    link_failures();
  }

  // As `Matcher::scan`, after `build`.
  size_t scan(Scan& scan, size_t begin, size_t end) const;
  size_t node_count() const { return dictionary_.bytes().size + 1; }

 private:
  struct Node {
    uint32_t failure : 29;
    uint32_t ends_entry : 1;
    uint32_t branches : 1;
    uint32_t holds_entry : 1;  // anywhere in its string
  };
  // Which of 32 bytes begin an entry, and how many entries begin before them.
  struct Rank {
    uint32_t begins;
    uint32_t before;
  };
  struct Place {
    uint32_t node = trie_root;
    uint32_t entry = 0;
    uint32_t depth = 0;
  };
  // An entry whose own nodes begin below `parent`, at the depth after `shared`.
  struct Tail {
    uint32_t entry;
    uint32_t shared;
    uint32_t parent;
  };

  // A node, and a suffix of its parent's string that its failure link may continue.
  struct Link {
    uint32_t node;
    uint32_t suffix;
  };
  static constexpr size_t batch = 64;

  LEAPFIND_INLINE Place place_of(uint32_t node) const {
    if (node == trie_root) return {};
    const Rank& rank = ranks_[(node - 1) / 32];
    const auto entry =
        static_cast<uint32_t>(rank.before + count_bits(rank.begins << (31 - (node - 1) % 32)) - 1);
    return {node, entry, static_cast<uint32_t>(node - dictionary_.begin_of(entry))};
  }
  uint32_t child_of(uint32_t node, Byte byte) const {
    if (node == trie_root) return roots_[byte];
    if (nodes_[node].ends_entry == 0 && bytes_[node] == byte) return node + 1;
    return nodes_[node].branches != 0 ? branches_.child_of(node, byte) : trie_root;
  }
  // The longest entry at this start within a node's string, which is 0 or has left the trie.
  uint32_t entry_at(const Place& place, size_t start) const {
    if (nodes_[place.node].holds_entry == 0) return no_entry;
    if (start > 0) return inner_[place.node - place.depth + start];
    return nodes_[place.node].ends_entry != 0 ? place.entry : dictionary_.prefix_of(place.entry);
  }

  void rank_entries();
  void add_branches();
  void link_failures();
  void link_batch(std::span<Link> links);
  void copy_inner(uint32_t from, size_t first, size_t end);

  const Dictionary& dictionary_;
  const Byte* bytes_;
  std::vector<Node> nodes_;
  std::vector<Rank> ranks_;
  std::array<uint32_t, 256> roots_{};
  Branches branches_;
  SparseEntries inner_;  // by byte of the dictionary: the longest entry that starts there
  // Only for building.
  std::vector<Tail> tails_;
  std::vector<uint32_t> path_;  // the entries whose own nodes the latest one passes through
};

void AhoCorasick::rank_entries() {
  for (size_t entry = 0; entry < dictionary_.size(); ++entry) {
    const size_t begin = dictionary_.begin_of(entry);
    ranks_[begin / 32].begins |= 1U << begin % 32;
    nodes_[dictionary_.begin_of(entry + 1)].ends_entry = 1;
  }
  for (size_t i = 1; i < ranks_.size(); ++i)
    ranks_[i].before =
        ranks_[i - 1].before + static_cast<uint32_t>(count_bits(ranks_[i - 1].begins));
}

void AhoCorasick::add_branches() {
  tails_.resize(dictionary_.size());
  for (uint32_t entry = 0; entry < tails_.size(); ++entry) {
    const auto shared = static_cast<uint32_t>(dictionary_.shared_by(entry));
    while (!path_.empty() && tails_[path_.back()].shared >= shared) path_.pop_back();
    const auto node_at = [&](size_t owner, size_t depth) {
      return static_cast<uint32_t>(dictionary_.begin_of(owner) + depth);
    };
    tails_[entry] = {entry, shared, shared == 0 ? trie_root : node_at(path_.back(), shared)};
    path_.push_back(entry);
    if (shared == 0) {
      roots_[*dictionary_.bytes_of(entry)] = node_at(entry, 1);
    } else {
      nodes_[tails_[entry].parent].branches = 1;
      branches_.add(tails_[entry].parent, dictionary_.bytes_of(entry)[shared],
                    node_at(entry, shared + 1));
    }
  }
}

// By depth, since a failure link leads to a shallower node.
void AhoCorasick::link_failures() {
  for (size_t depth = 1; !tails_.empty(); ++depth) {
    std::erase_if(tails_,
                  [&](const Tail& tail) { return dictionary_.length_of(tail.entry) < depth; });
    const auto batch_from = [&](size_t first) {
      const auto rest = std::span(tails_).subspan(std::min(first, tails_.size()));
      return rest.first(std::min(batch, rest.size()));
    };
    for (size_t first = 0; first < tails_.size(); first += batch) {
      for (const Tail& tail : batch_from(first + batch)) {
        prefetch_object(&nodes_[dictionary_.begin_of(tail.entry) + depth]);
        prefetch_object(&bytes_[dictionary_.begin_of(tail.entry) + depth]);
      }
      std::array<Link, batch> links;
      size_t count = 0;
      for (const Tail& tail : batch_from(first)) {
        if (tail.shared >= depth) continue;
        const auto node = static_cast<uint32_t>(dictionary_.begin_of(tail.entry) + depth);
        if (tail.shared + 1 == depth) copy_inner(tail.parent, 1, node - 1);
        const uint32_t parent = tail.shared + 1 == depth ? tail.parent : node - 1;
        nodes_[node].holds_entry = (nodes_[node].ends_entry | nodes_[parent].holds_entry) != 0;
        if (depth > 1) links[count++] = {node, nodes_[parent].failure};
      }
      link_batch(std::span(links).first(count));
    }
  }
}

// The nodes of a batch take each step together, so that their cache misses overlap.
void AhoCorasick::link_batch(std::span<Link> links) {
  std::array<Link, batch> linked;
  size_t done = 0;
  for (size_t left = links.size(); left > 0;) {
    for (const auto [node, suffix] : links.first(left)) {
      prefetch_object(&nodes_[suffix]);
      prefetch_object(&bytes_[suffix]);
      prefetch_object(&ranks_[suffix / 32]);
      prefetch_object(branches_.home_of(suffix, bytes_[node - 1]));
    }
    for (const auto [node, suffix] : links.first(std::exchange(left, 0))) {
      const uint32_t failure = child_of(suffix, bytes_[node - 1]);
      if (failure != trie_root || suffix == trie_root) {
        prefetch_object(&nodes_[failure]);
        linked[done++] = {node, failure};
      } else {
        copy_inner(suffix, 0, node - 1);
        links[left++] = {node, nodes_[suffix].failure};
      }
    }
  }
  for (const auto [node, failure] : std::span(linked).first(done)) {
    nodes_[node].failure = failure & ((1U << 29) - 1);
    nodes_[node].holds_entry = (nodes_[node].holds_entry | nodes_[failure].holds_entry) != 0;
  }
}

// The starts of `from` that its failure link passes over, from `first` on, into a copy of its
// string that ends at `end`.
void AhoCorasick::copy_inner(uint32_t from, size_t first, size_t end) {
  if (nodes_[from].holds_entry == 0) return;
  const Place place = place_of(from);
  const size_t passed = place.depth - place_of(nodes_[from].failure).depth;
  for (size_t start = first; start < passed; ++start)
    inner_.set(end - place.depth + start, entry_at(place, start));
}

size_t AhoCorasick::scan(Scan& scan, size_t begin, size_t end) const {
  // The node's string lies in the text, and `begin` is `passed` bytes into it.
  struct Path {
    Place place;
    Place failure;
    size_t passed = 0;
  };
  Path& carried = scan.cursor.scratch.state<Path>([] { return Path(); });
  auto [place, failure, passed] = carried;
  size_t steps = 0;
  while (begin < end && !scan.output.full()) {
    if (passed == 0) {
      uint32_t node = place.node;
      for (size_t at = begin + place.depth; at < scan.text.size; ++at, ++steps) {
        const uint32_t child = child_of(node, dictionary_.folded(scan.text.data[at]));
        if (child == trie_root) break;
        node = child;
      }
      if (node != place.node) {
        place = place_of(node);
        failure = place_of(nodes_[node].failure);
      }
    }
    const uint32_t entry = entry_at(place, passed);
    // Starts that a match rules out are passed without reading the text.
    const size_t next = entry == no_entry ? begin + 1 : dictionary_.report(entry, begin, scan);
    if (next > begin && passed + next - begin >= place.depth) {
      place = failure = {};
      passed = 0;
      begin = next;
    }
    for (; begin < next; ++begin) {
      if (++passed < place.depth - failure.depth) continue;
      passed = 0;
      place = failure;
      failure = place_of(nodes_[place.node].failure);
    }
  }
  carried = {place, failure, passed};
  scan.cursor.guard.record(steps);
  return begin;
}

class DeferredAutomaton final : public Matcher {
 public:
  DeferredAutomaton(const Plan& /*plan*/, const Context& context)
      : dictionary_(context.problem.as<SetProblem>().dictionary()), automaton_(dictionary_) {}

  size_t scan(Scan& scan, size_t begin, size_t end) const noexcept override {
    while (!built_.load(std::memory_order_acquire)) {
      if (spent_ >= automaton_.node_count() && building_.try_take()) {
        automaton_.build();
        built_.store(true, std::memory_order_release);
        break;
      }
      // This also serves while another thread builds the automaton.
      begin = scan_by_bisection(scan, begin, end);
      if (begin >= end || scan.output.full()) return begin;
    }
    return automaton_.scan(scan, begin, end);
  }

  std::vector<std::string> describe(Text /*text*/) const override {
    return {"failure links: " + std::to_string(automaton_.node_count())};
  }

 private:
  // A step of the binary search takes about a third of the time that building a node does.
  size_t scan_by_bisection(Scan& scan, size_t begin, size_t end) const {
    constexpr size_t steps_between_looks = 4 * kib;
    const size_t spent = spent_;
    const size_t budget =
        spent < automaton_.node_count() ? automaton_.node_count() - spent : steps_between_looks;
    size_t steps = 0;
    while (begin < end && !scan.output.full() && steps < budget) {
      const uint32_t entry = dictionary_.longest_at(scan.text, begin, ++steps);
      begin = entry == no_entry ? begin + 1 : dictionary_.report(entry, begin, scan);
    }
    spent_ += steps;
    return begin;
  }

  const Dictionary& dictionary_;
  mutable AhoCorasick automaton_;
  mutable Claim building_;
  mutable std::atomic<bool> built_ = false;
  mutable std::atomic<size_t> spent_ = 0;
};

}  // namespace

// This kernel allocates, but as the fallback it is always prepared by the constructor.
extern constinit const Kernel aho_kernel = {
    .name = "aho",
    .summary = "sets: a compact Aho-Corasick automaton, and the other set kernels' fallback",
    .kind = &set_kind,
    .linear = true,
    .estimate =
        [](const Plan& /*plan*/, const Context& context) {
          return 4 * context.costs.step + context.costs.false_candidate / 2;
        },
    .prepare = prepare_in_arena<DeferredAutomaton>,
};

}  // namespace leapfind::detail
