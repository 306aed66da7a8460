// Divides the patterns of a mixed set into groups that one engine each can serve.
#pragma once

#include "compile/engine_group.hpp"
#include "compile/rewrite.hpp"

namespace leapfind::detail {

using EngineGroups = std::vector<std::unique_ptr<const EngineGroup>>;

// `letters` has no kind and no rule for words. Throws as `compile` does.
EngineGroups groups_for(const GivenPatterns& given, const CompileOptions& options,
                        const Rewrite& letters);

}  // namespace leapfind::detail
