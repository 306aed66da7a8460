#include "peers.hpp"

#if LEAPFIND_HAVE_HYPERSCAN
#include <hs.h>
#endif

#include <algorithm>
#include <cmath>
#include <cstring>
#include <memory>
#include <stdexcept>

#if LEAPFIND_HAVE_MEMCHR
extern "C" {
struct MemchrTally {
  size_t count;
  size_t offset_sum;
};
void* memchr_new(const char* pattern, size_t size);
void memchr_free(void* finder);
MemchrTally memchr_tally(const void* finder, const char* text, size_t size);
size_t memchr_pieces(const void* finder, const char* text, size_t size, size_t piece);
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

#if LEAPFIND_HAVE_HYPERSCAN
template <unsigned flags>
Search with_hyperscan(std::string_view pattern) {
  hs_database_t* compiled = nullptr;
  hs_compile_error_t* error = nullptr;
  hs_scratch_t* allocated = nullptr;
  if (hs_compile_lit(pattern.data(), flags, pattern.size(), HS_MODE_BLOCK, nullptr, &compiled,
                     &error) != HS_SUCCESS ||
      hs_alloc_scratch(compiled, &allocated) != HS_SUCCESS) {
    throw std::runtime_error("Hyperscan refused a pattern");
  }
  const std::shared_ptr<hs_database_t> database(compiled, hs_free_database);
  const std::shared_ptr<hs_scratch_t> scratch(allocated, hs_free_scratch);
  return [=](std::string_view text) {
    Tally ends;
    const auto on_match = [](unsigned /*id*/, auto /*from*/, auto end, unsigned /*flags*/,
                             void* tally) {
      static_cast<Tally*>(tally)->add(end);
      return 0;
    };
    hs_scan(database.get(), text.data(), static_cast<unsigned>(text.size()), 0, scratch.get(),
            on_match, &ends);
    return Tally{ends.count, ends.offset_sum - ends.count * pattern.size()};
  };
}
#endif

#if LEAPFIND_HAVE_MEMCHR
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
    all.push_back({"hyperscan", with_hyperscan<0>});
#endif
#if LEAPFIND_HAVE_MEMCHR
    all.push_back({"memchr", with_memchr});
#endif
    return all;
  }();
  return built_in;
}

std::vector<std::string> skipped_peers() {
  std::vector<std::string> names = {"hyperscan", "memchr"};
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

Search hyperscan_caseless([[maybe_unused]] std::string_view pattern) {
#if LEAPFIND_HAVE_HYPERSCAN
  return with_hyperscan<HS_FLAG_CASELESS>(pattern);
#else
  return {};
#endif
}

std::function<size_t(std::string_view, size_t)> memchr_by_piece(
    [[maybe_unused]] std::string_view pattern) {
#if LEAPFIND_HAVE_MEMCHR
  return [finder = memchr_finder(pattern)](std::string_view text, size_t size) {
    return memchr_pieces(finder.get(), text.data(), text.size(), size);
  };
#else
  return {};
#endif
}

}  // namespace leapfind::bench
