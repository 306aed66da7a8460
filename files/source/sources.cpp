#include "files/source/sources.hpp"

#include "plan/duel.hpp"
#include "platform/clock.hpp"

namespace leapfind::files {

using detail::kib;
using detail::mib;
using std::size_t;
using std::uint64_t;

void SplitSource::process(Block& block) {
  block.begin = std::min<uint64_t>(block.piece.begin, margins_.before);
  block.end = block.begin + block.piece.length;
  block.base = block.piece.begin - block.begin;
  block.position = block.piece.begin + block.piece.length;
  const size_t size = block.end - 1 + margins_.reach + margins_.after;
  if (mapped_ != nullptr) {
    block.mapping = mapped_->view(block.base, size);
    block.text = block.mapping.bytes;
    if (block.mapping.owner) return;
  }
  block.raw.clear();
  block.raw.grow(file_.read_at(block.base, block.raw.room(size)));
  block.text = block.raw.view();
}

void ChunkSource::process(Block& block) {
  block.raw.clear();
  block.mapping = {};
  // The last piece is read, since the file may have grown.
  if (mapped_ != nullptr && block.piece.begin + block.piece.length <= *file_.size())
    block.mapping = mapped_->view(block.piece.begin, block.piece.length);
  try {
    if (!block.mapping.owner)
      block.raw.grow(file_.read_at(block.piece.begin, block.raw.room(block.piece.length)));
  } catch (const InputError&) {
    block.failure = std::current_exception();
  }
  block.text = block.input();
  block.base = block.piece.begin;
  block.position = block.base + block.text.size();
  block.is_last = block.text.size() < block.piece.length;
}

void StreamSource::start_reading_ahead(size_t buffer_size) {
  ahead_from_ = UINT64_MAX;
  try {
    // This thread ends where the blocks' own threads can unpack side by side.
    const auto read_until_then = [this](std::span<detail::Byte> buffer) {
      return can_split() ? 0 : file_.read(buffer);
    };
    ahead_.emplace(read_until_then, buffer_size);
  } catch (const std::exception&) {
    // With no thread to spare, the blocks' own threads go on reading.
  }
}

size_t StreamSource::read(std::span<detail::Byte> buffer) {
  if (ahead_ && ahead_->is_exhausted()) ahead_.reset();
  return ahead_ ? ahead_->read(buffer) : file_.read(buffer);
}

void StreamSource::process(Block& block) {
  block.raw.clear(margins_.carried());
  if (!ended_ && ahead_ && ahead_->is_exhausted()) ahead_.reset();
  if (!ended_ && !ahead_ && can_split()) {
    ahead_from_ = UINT64_MAX;
    block.members = file_.between_members()->split_off(block.piece.length, largest_members_);
    if (block.members) return;
  }
  if (!ended_ && position_ >= ahead_from_) start_reading_ahead(block.piece.length);
  const size_t wanted = !ahead_ && file_.seen_whole() ? file_.seen().size() : block.piece.length;
  const std::span<detail::Byte> room =
      block.raw.room(cut_off_.size() + wanted + 1).first(cut_off_.size() + wanted);
  std::ranges::copy(cut_off_, room.begin());
  size_t size = cut_off_.size();
  try {
    // A block is at least as long as what it carries over, unless that is little. So a pipe that
    // gives a byte at a time costs constant time for each.
    while (!ended_ && (size == cut_off_.size() || size + 4 * kib < margins_.reach)) {
      const size_t got = read(room.subspan(size));
      size += got;
      ended_ = got == 0 || (!ahead_ && file_.at_end());
    }
  } catch (const InputError&) {
    block.failure = std::current_exception();
    ended_ = true;
  }
  const std::string_view bytes = detail::Text(room.data(), size).view();
  const size_t whole = whole_length_ ? whole_length_(bytes) : size;
  cut_off_ = bytes.substr(whole);
  block.raw.grow(whole);
  block.holder = &block.raw;
  block.text = block.raw.view();
  block.base = position_;
  block.position = position_ += whole;
  block.is_last = ended_;
}

namespace {

// Nanoseconds a byte to get some bytes and load each cache line of them.
template <class Get>
double time_to_load(const Get& get) {
  const uint64_t start = detail::steady_nanoseconds();
  const size_t size = get([](std::string_view bytes) {
    const volatile char* const data = bytes.data();
    for (size_t at = 0; at < bytes.size(); at += 64) static_cast<void>(data[at]);
    return bytes.size();
  });
  return static_cast<double>(detail::steady_nanoseconds() - start + 1) /
         static_cast<double>(size + 1);
}

}  // namespace

bool is_cheaper_mapped(const File& file, uint64_t begin, uint64_t end, size_t buffer_size) {
  constexpr size_t huge_page = 2 * mib;
  // Three trials then cost the search a twelfth at most.
  constexpr size_t shortest = 64 * mib;
  if (end < begin || end - begin < shortest) return false;

  std::vector<detail::Byte> buffer(std::min(buffer_size, huge_page / 2));
  detail::Duel duel;
  detail::Duel::Verdict verdict = detail::Duel::Verdict::open;
  for (size_t quarter = 1; verdict == detail::Duel::Verdict::open; ++quarter) {
    const uint64_t offset = (begin + (end - begin) / 4 * quarter) / huge_page * huge_page;
    // A trial on a file that is not cached would time the disk, for which any search then waits.
    if (!file.system().is_cached(offset)) return false;
    const double reading = time_to_load([&](const auto& load) {
      return load(detail::Text(buffer.data(), file.read_at(offset + huge_page, buffer)).view());
    });
    const double mapping = time_to_load([&](const auto& load) {
      MappedFile mapped(file, huge_page);
      return load(mapped.view(offset, huge_page).bytes);
    });
    verdict = duel.add(mapping / reading);
  }
  return verdict == detail::Duel::Verdict::won;
}

}  // namespace leapfind::files
