#include "peers.hpp"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <memory>

#include "hyperscan.hpp"
#include "stringzilla.hpp"

#if LEAPFIND_HAVE_RUST
extern "C" {
struct MemchrTally {
  size_t count;
  size_t offset_sum;
};
void* memchr_new(const char* pattern, size_t size);
void memchr_free(void* finder);
MemchrTally memchr_tally(const void* finder, const char* text, size_t size);
size_t memchr_pieces(const void* finder, const char* text, size_t size, size_t piece);
size_t memchr_calls(const leapfind::bench::RawCall* calls, size_t count, bool new_finder);
void* aho_new(const char* bytes, const size_t* sizes, size_t count, size_t kind);
void aho_free(void* automaton);
size_t aho_count(const void* automaton, const char* text, size_t size);
}
#endif

namespace leapfind::bench {
namespace {

Search with_memmem(std::string_view pattern) {
  return restarting([pattern](const char* first, const char* last) {
    const auto size = static_cast<size_t>(last - first);
    const void* found = memmem(first, size, pattern.data(), pattern.size());
    return found == nullptr ? last : static_cast<const char*>(found);
  });
}

Search with_string_view(std::string_view pattern) {
  return restarting([pattern](const char* first, const char* last) {
    const size_t offset = std::string_view(first, last).find(pattern);
    return offset == std::string_view::npos ? last : first + offset;
  });
}

Search with_standard_horspool(std::string_view pattern) {
  const std::boyer_moore_horspool_searcher searcher(pattern.begin(), pattern.end());
  return restarting(
      [searcher](const char* first, const char* last) { return searcher(first, last).first; });
}

template <bool caseless>
Search with_hyperscan(std::string_view pattern) {
  const Search search = hyperscan({std::string(pattern)}, {.literal = true, .caseless = caseless});
  if (!search) return {};
  return [=](std::string_view text) {
    const Tally ends = search(text);
    return Tally{ends.count, ends.offset_sum - ends.count * pattern.size()};
  };
}

#if LEAPFIND_HAVE_STRINGZILLA
Search with_stringzilla(std::string_view pattern) {
  return restarting([pattern](const char* first, const char* last) {
    const auto size = static_cast<size_t>(last - first);
    const char* found = stringzilla_find(first, size, pattern.data(), pattern.size());
    return found == nullptr ? last : found;
  });
}
#endif

#if LEAPFIND_HAVE_RUST
std::shared_ptr<void> memchr_finder(std::string_view pattern) {
  return {memchr_new(pattern.data(), pattern.size()), memchr_free};
}

Search with_memchr(std::string_view pattern) {
  return [finder = memchr_finder(pattern)](std::string_view text) {
    const MemchrTally tally = memchr_tally(finder.get(), text.data(), text.size());
    return Tally{tally.count, tally.offset_sum};
  };
}
#endif

}  // namespace

const std::vector<Peer>& peers() {
  static const std::vector<Peer> built_in = [] {
    std::vector<Peer> all = {{"memmem", with_memmem},
                             {"std::find", with_string_view},
                             {"std::horspool", with_standard_horspool}};
#if LEAPFIND_HAVE_HYPERSCAN
    all.push_back({"hyperscan", with_hyperscan<false>});
#endif
#if LEAPFIND_HAVE_RUST
    all.push_back({"memchr", with_memchr});
#endif
#if LEAPFIND_HAVE_STRINGZILLA
    all.push_back({"stringzilla", with_stringzilla});
#endif
    return all;
  }();
  return built_in;
}

std::vector<std::string> skipped_peers() {
  std::vector<std::string> names = {"hyperscan", "memchr", "stringzilla"};
  for (const Peer& peer : peers()) std::erase(names, peer.name);
  return names;
}

double best_peer(const Cell& cell) {
  double best = NAN;
  for (const Peer& peer : peers()) best = std::fmax(best, cell[peer.name]);
  return best;
}

Figure over_best_peer(const std::string& contender) {
  return [=](const Cell& cell) { return cell[contender] / best_peer(cell); };
}

Search hyperscan_caseless(std::string_view pattern) { return with_hyperscan<true>(pattern); }

std::function<size_t(size_t)> memchr_whole_calls(
    [[maybe_unused]] const std::vector<std::vector<RawCall>>& batches,
    [[maybe_unused]] bool new_finder) {
#if LEAPFIND_HAVE_RUST
  return [&batches, new_finder](size_t batch) {
    return memchr_calls(batches[batch].data(), batches[batch].size(), new_finder);
  };
#else
  return {};
#endif
}

Search aho_corasick([[maybe_unused]] const std::vector<std::string>& patterns,
                    [[maybe_unused]] MatchKind kind) {
#if LEAPFIND_HAVE_RUST
  std::string bytes;
  std::vector<size_t> sizes;
  for (const std::string& pattern : patterns) {
    bytes += pattern;
    sizes.push_back(pattern.size());
  }
  const std::shared_ptr<void> automaton(
      aho_new(bytes.data(), sizes.data(), sizes.size(), static_cast<size_t>(kind)), aho_free);
  return [=](std::string_view text) {
    return Tally{aho_count(automaton.get(), text.data(), text.size())};
  };
#else
  return {};
#endif
}

std::function<size_t(std::string_view, size_t)> memchr_by_piece(
    [[maybe_unused]] std::string_view pattern) {
#if LEAPFIND_HAVE_RUST
  return [finder = memchr_finder(pattern)](std::string_view text, size_t size) {
    return memchr_pieces(finder.get(), text.data(), text.size(), size);
  };
#else
  return {};
#endif
}

}  // namespace leapfind::bench
