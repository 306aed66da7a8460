#include "hyperscan.hpp"

#if LEAPFIND_HAVE_HYPERSCAN
#include <hs.h>
#endif

#include <numeric>
#include <stdexcept>

namespace leapfind::bench {

#if LEAPFIND_HAVE_HYPERSCAN
namespace {

std::shared_ptr<hs_database_t> database_of(const std::vector<std::string>& patterns,
                                           const HyperscanOptions& options) {
  const auto count = static_cast<unsigned>(patterns.size());
  std::vector<const char*> texts;
  std::vector<size_t> sizes;
  for (const std::string& pattern : patterns) {
    texts.push_back(pattern.c_str());
    sizes.push_back(pattern.size());
  }
  std::vector<unsigned> ids(count);
  std::iota(ids.begin(), ids.end(), 0);
  const std::vector<unsigned> flags(count, (options.caseless ? HS_FLAG_CASELESS : 0U) |
                                               (options.literal ? 0U : HS_FLAG_DOTALL) |
                                               (options.unicode ? HS_FLAG_UTF8 | HS_FLAG_UCP : 0U));
  hs_expr_ext_t extension{};
  extension.flags = options.mismatches > 0 ? HS_EXT_FLAG_HAMMING_DISTANCE : 0;
  extension.flags |= options.edits > 0 ? HS_EXT_FLAG_EDIT_DISTANCE : 0;
  extension.edit_distance = options.edits;
  extension.hamming_distance = options.mismatches;
  const std::vector<const hs_expr_ext_t*> extensions(count, &extension);
  hs_database_t* database = nullptr;
  hs_compile_error_t* error = nullptr;
  if (options.literal) {
    hs_compile_lit_multi(texts.data(), flags.data(), ids.data(), sizes.data(), count, HS_MODE_BLOCK,
                         nullptr, &database, &error);
  } else {
    hs_compile_ext_multi(texts.data(), flags.data(), ids.data(), extensions.data(), count,
                         HS_MODE_BLOCK, nullptr, &database, &error);
  }
  if (error != nullptr) throw std::runtime_error(std::string("Hyperscan: ") + error->message);
  return {database, hs_free_database};
}

}  // namespace

Search hyperscan(const std::vector<std::string>& patterns, const HyperscanOptions& options) {
  const std::shared_ptr<hs_database_t> database = database_of(patterns, options);
  hs_scratch_t* allocated = nullptr;
  if (hs_alloc_scratch(database.get(), &allocated) != HS_SUCCESS) throw std::bad_alloc();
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
    return ends;
  };
}
#else
Search hyperscan(const std::vector<std::string>& /*patterns*/,
                 const HyperscanOptions& /*options*/) {
  return {};
}
#endif

}  // namespace leapfind::bench
