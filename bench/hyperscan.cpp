#include "hyperscan.hpp"

#if LEAPFIND_HAVE_HYPERSCAN
#include <hs.h>
#endif

#include <fmt/format.h>

#include <numeric>
#include <stdexcept>

namespace leapfind::bench {

#if LEAPFIND_HAVE_HYPERSCAN
namespace {

struct Expression {
  std::string text;
  unsigned flags;
  hs_expr_ext_t extension;
};

std::shared_ptr<hs_database_t> database_of(const std::vector<Expression>& patterns, bool literal) {
  const auto count = static_cast<unsigned>(patterns.size());
  std::vector<const char*> texts;
  std::vector<size_t> sizes;
  std::vector<unsigned> flags;
  std::vector<const hs_expr_ext_t*> extensions;
  for (const Expression& pattern : patterns) {
    texts.push_back(pattern.text.c_str());
    sizes.push_back(pattern.text.size());
    flags.push_back(pattern.flags);
    extensions.push_back(&pattern.extension);
  }
  std::vector<unsigned> ids(count);
  std::iota(ids.begin(), ids.end(), 0);
  hs_database_t* database = nullptr;
  hs_compile_error_t* error = nullptr;
  if (literal) {
    hs_compile_lit_multi(texts.data(), flags.data(), ids.data(), sizes.data(), count, HS_MODE_BLOCK,
                         nullptr, &database, &error);
  } else {
    hs_compile_ext_multi(texts.data(), flags.data(), ids.data(), extensions.data(), count,
                         HS_MODE_BLOCK, nullptr, &database, &error);
  }
  if (error != nullptr) throw std::runtime_error(std::string("Hyperscan: ") + error->message);
  return {database, hs_free_database};
}

std::shared_ptr<hs_scratch_t> scratch_for(const std::shared_ptr<hs_database_t>& database) {
  hs_scratch_t* allocated = nullptr;
  if (hs_alloc_scratch(database.get(), &allocated) != HS_SUCCESS) throw std::bad_alloc();
  return {allocated, hs_free_scratch};
}

Search scanning(const std::shared_ptr<hs_database_t>& database) {
  return [database, scratch = scratch_for(database)](std::string_view text) {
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

}  // namespace

Search hyperscan(const std::vector<std::string>& patterns, const HyperscanOptions& options) {
  const unsigned flags = (options.caseless ? HS_FLAG_CASELESS : 0U) |
                         (options.literal ? 0U : HS_FLAG_DOTALL) |
                         (options.unicode ? HS_FLAG_UTF8 | HS_FLAG_UCP : 0U);
  hs_expr_ext_t extension{};
  extension.flags = options.mismatches > 0 ? HS_EXT_FLAG_HAMMING_DISTANCE : 0;
  extension.flags |= options.edits > 0 ? HS_EXT_FLAG_EDIT_DISTANCE : 0;
  extension.edit_distance = options.edits;
  extension.hamming_distance = options.mismatches;
  std::vector<Expression> expressions;
  expressions.reserve(patterns.size());
  for (const std::string& pattern : patterns) expressions.push_back({pattern, flags, extension});
  return scanning(database_of(expressions, options.literal));
}

Search hyperscan_once_each(const std::vector<Pattern>& patterns) {
  std::vector<Expression> expressions(patterns.size());
  for (size_t i = 0; i < patterns.size(); ++i) {
    const Pattern& pattern = patterns[i];
    auto& [text, flags, extension] = expressions[i];
    for (const char byte : pattern.text)
      text += fmt::format("\\x{:02x}", static_cast<unsigned char>(byte));
    flags = HS_FLAG_SINGLEMATCH | (pattern.ignore_case != Folding::none ? HS_FLAG_CASELESS : 0U);
    if (pattern.max_end == npos) continue;
    extension.flags = HS_EXT_FLAG_MIN_OFFSET | HS_EXT_FLAG_MAX_OFFSET;
    extension.min_offset = pattern.min_start + pattern.text.size();
    extension.max_offset = pattern.max_end;
  }
  return scanning(database_of(expressions, false));
}

WhichOccur hyperscan_which_caseless(const std::vector<std::string>& literals) {
  std::vector<Expression> expressions;
  expressions.reserve(literals.size());
  for (const std::string& literal : literals)
    expressions.push_back({literal, HS_FLAG_CASELESS | HS_FLAG_SINGLEMATCH, {}});
  const std::shared_ptr<hs_database_t> database = database_of(expressions, true);
  return
      [database, scratch = scratch_for(database)](std::string_view text, std::vector<int>& found) {
        found.clear();
        const auto on_match = [](unsigned id, auto /*from*/, auto /*end*/, unsigned /*flags*/,
                                 void* ids) {
          static_cast<std::vector<int>*>(ids)->push_back(static_cast<int>(id));
          return 0;
        };
        hs_scan(database.get(), text.data(), static_cast<unsigned>(text.size()), 0, scratch.get(),
                on_match, &found);
      };
}
#else
WhichOccur hyperscan_which_caseless(const std::vector<std::string>& /*literals*/) { return {}; }
Search hyperscan_once_each(const std::vector<Pattern>& /*patterns*/) { return {}; }
Search hyperscan(const std::vector<std::string>& /*patterns*/,
                 const HyperscanOptions& /*options*/) {
  return {};
}
#endif

}  // namespace leapfind::bench
