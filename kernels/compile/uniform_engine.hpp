// The engine for patterns that are all sought in the same way.
#pragma once

#include "compile/symbol_coder.hpp"
#include "engine/engine.hpp"

namespace leapfind::detail {

struct UniformPatterns {
  const GivenPatterns& given;
  std::span<const uint32_t> indices;  // in `given`
  Likeness likeness;
  bool whole_words = false;
  // If set, the engine is for the symbols of a text, and not for its bytes.
  const SymbolCoder* coder = nullptr;
};

std::shared_ptr<const Engine> uniform_engine(const UniformPatterns& patterns,
                                             const CompileOptions& options);

}  // namespace leapfind::detail
