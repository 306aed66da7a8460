// `find` and `rfind` with no searcher. Whatever they prepare lives on the stack.

#include "engine/one_shot.hpp"

#include <leapfind/leapfind.hpp>

#include <atomic>

#include "engine/whole_units.hpp"
#include "exact/exact_problem.hpp"

namespace leapfind {
namespace detail {

extern constinit const Kernel probe_kernel, gram_kernel, packed_kernel, word_kernel, twoway_kernel,
    repeat_kernel;

namespace {

// The skip kernels do not compete, since their tables would not fit the stack.
constexpr std::array one_shot_field = {&probe_kernel, &gram_kernel,   &packed_kernel,
                                       &word_kernel,  &twoway_kernel, &repeat_kernel};

// Tables must fit the stack.
constexpr size_t one_shot_table = 8 * kib;

// The first call comes here and looks the target up, so that later calls test nothing.
template <bool backward>
size_t first_call(const Byte* text, size_t size, const Byte* pattern, size_t m,
                  const OneShot& /*self*/) noexcept;
constinit const OneShot before_first_call{first_call<false>, first_call<true>};
constinit std::atomic<const OneShot*> installed = &before_first_call;

template <bool backward>
size_t first_call(const Byte* text, size_t size, const Byte* pattern, size_t m,
                  const OneShot& /*self*/) noexcept {
  const OneShot& untuned = OneShotSearch::untuned();
  // Another thread may have loaded a profile meanwhile.
  const OneShot* expected = &before_first_call;
  installed.compare_exchange_strong(expected, &untuned);
  return (backward ? untuned.last : untuned.first)(text, size, pattern, m, untuned);
}

}  // namespace

OneShotSearch::OneShotSearch(std::shared_ptr<const Tuning> tuning) noexcept
    : OneShot(short_one_shot(best_target(), planned_rest, costs_of(tuning.get()).calls)),
      tuning_(std::move(tuning)),
      costs_(costs_of(tuning_.get())) {
  costs_.limits.table = std::min(costs_.limits.table, one_shot_table);
}

const OneShot& OneShotSearch::untuned() noexcept {
  // Never destroyed, so that a search may run while the program exits.
  alignas(OneShotSearch) static std::array<std::byte, sizeof(OneShotSearch)> storage;
  static const OneShotSearch* const once = ::new (storage.data()) OneShotSearch(nullptr);
  return *once;
}

const OneShotSearch& OneShotSearch::active() noexcept {
  const OneShot* const current = installed.load(std::memory_order_acquire);
  return static_cast<const OneShotSearch&>(current != &before_first_call ? *current : untuned());
}

void OneShotSearch::install() const noexcept { installed.store(this, std::memory_order_release); }

size_t OneShotSearch::by_plan(Text text, const ExactPattern& pattern, size_t bound, bool backward,
                              size_t unit) const noexcept {
  alignas(cache_line) std::array<std::byte, Engine::own_room() + one_shot_table + 8 * kib> storage;
  const ExactProblem problem(pattern);
  // Finding the profile's rule takes a microsecond or two, which a shorter text would not repay.
  const bool by_rule = text.size >= settings.plan_size;
  const Engine engine(problem, {.tuning = by_rule ? tuning_ : nullptr,
                                .costs = &costs_,
                                .storage = storage,
                                .horizon = text.size,
                                .field = one_shot_field});
  if (unit > 1)
    return (backward ? last_in_whole_units : first_in_whole_units)(engine, text, bound, unit);
  return (backward ? engine.general.last : engine.general.first)(engine, text.data, text.size,
                                                                 bound);
}

size_t OneShotSearch::planned_rest(const OneShot& self, Text text, const ExactPattern& pattern,
                                   size_t bound, bool backward) noexcept {
  return static_cast<const OneShotSearch&>(self).by_plan(text, pattern, bound, backward, 1);
}

template <bool backward>
size_t OneShotSearch::search_units(std::string_view text, std::string_view pattern,
                                   size_t unit) noexcept {
  const size_t offset = search<backward>(*installed.load(std::memory_order_acquire), text, pattern);
  if (!straddles(offset, unit)) return offset;
  return active().by_plan(Text(text), {bytes_of(pattern), pattern.size()}, offset, backward, unit);
}

size_t find_units(std::string_view text, std::string_view pattern, size_t unit) noexcept {
  return OneShotSearch::search_units<false>(text, pattern, unit);
}

size_t rfind_units(std::string_view text, std::string_view pattern, size_t unit) noexcept {
  return OneShotSearch::search_units<true>(text, pattern, unit);
}

}  // namespace detail

std::size_t find(std::string_view text, std::string_view pattern) noexcept {
  return detail::OneShotSearch::search<false>(*detail::installed.load(std::memory_order_acquire),
                                              text, pattern);
}

std::size_t rfind(std::string_view text, std::string_view pattern) noexcept {
  return detail::OneShotSearch::search<true>(*detail::installed.load(std::memory_order_acquire),
                                             text, pattern);
}

}  // namespace leapfind
