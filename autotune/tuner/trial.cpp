#include "tuner/trial.hpp"

#include <leapfind/report.hpp>

#include "platform/c_library.hpp"

#include <cstring>

#include "hardware/plain_read.hpp"

namespace leapfind::autotune {
namespace {

using detail::kib;
using detail::Plan;
using std::size_t;

std::vector<size_t> offsets_in(const detail::Engine& engine, std::string_view bytes) {
  const detail::Text text(bytes);
  std::vector<size_t> offsets;
  detail::Cursor cursor;
  engine.each_batch(text, engine.starts(text), cursor, 0, [&](const detail::MatchBatch& matches) {
    offsets.insert(offsets.end(), matches.offsets.begin(), matches.offsets.end());
    return true;
  });
  return offsets;
}

}  // namespace

size_t count_with_memmem(std::string_view text, std::string_view pattern) {
  size_t count = 0;
  for (size_t offset = 0; (offset = detail::find_with_memmem(text, pattern)) != npos; ++count)
    text.remove_prefix(offset + 1);
  return count;
}

Trials::Trials(Course& course, const detail::Costs& costs, const Clock& clock, double seconds)
    : course_(course),
      costs_(costs),
      text_model_(
          detail::TextModel::measure(detail::Text(course.text()), detail::ByteModel::large_sample)),
      clock_(clock),
      seconds_(seconds),
      check_pattern_(course.next_pattern()) {
  for (size_t i = 0; i < extremes_.size(); ++i)
    extremes_[i] = prepare({}, course.shortest_and_longest()[i]);
  const std::string& pattern = check_pattern_;
  check_text_ = pattern + pattern;
  for (const size_t flaw : {size_t{0}, pattern.size() / 2, pattern.size() - 1}) {
    check_text_.append(course.next_slice(kib + flaw % 64)).append(pattern);
    check_text_[check_text_.size() - pattern.size() + flaw] ^= 1;
    check_text_ += pattern;
  }
  const auto engine = checked_ = prepare({}, pattern);
  const detail::Text text(check_text_);
  if (!engine->shape().uniform) {
    // Such a match cannot be verified without its extent, so the fallback stands in.
    const auto linear = std::ranges::find_if(detail::kernels(), [&](const detail::Kernel* kernel) {
      return kernel->linear && kernel->kind == &course.kind();
    });
    check_offsets_ = offsets_in(*prepare(Plan{.kernel = *linear}, pattern), check_text_);
    return;
  }
  for (size_t start = 0; start < engine->starts(text); ++start) {
    if (engine->problem().verify(text, {start, engine->shape().extent()}))
      check_offsets_.push_back(start);
  }
}

bool Trials::suits(const Plan& plan) const {
  const std::array engines = {extremes_[0], extremes_[1], checked_};
  return std::ranges::all_of(engines, [&](const auto& engine) {
    return detail::suits(adapted(plan, course_.length(), engine->shape().longest),
                         engine->problem());
  });
}

// As the planner would for a rule with this plan, once it has seen the text.
std::shared_ptr<const detail::Engine> Trials::prepare(const std::optional<Plan>& plan,
                                                      std::string_view pattern) const {
  return engine_for(course_.kind(), pattern, [&](const detail::Problem& problem) {
    detail::PlanningOptions options{.model = &text_model_, .costs = &costs_};
    if (plan) options.forced = adapted(*plan, course_.length(), pattern.size());
    // A kernel may decline some patterns of a length and take others.
    if (plan && !detail::suits(*options.forced, problem)) options.forced.reset();
    return options;
  });
}

bool Trials::is_correct(const Plan& plan) const {
  const auto engine = prepare(plan, check_pattern_);
  return offsets_in(*engine, check_text_) == check_offsets_ &&
         count_in(*engine, check_text_, check_text_) == check_offsets_.size();
}

bool Trials::agrees_on_more_text(const Plan& plan) {
  if (&course_.kind() != &detail::exact_kind) return true;
  const std::string pattern = course_.next_pattern();
  const std::string_view slice = slice_for(memmem_cost_);
  return count_in(*prepare(plan, pattern), course_.text(), slice) ==
         count_with_memmem(slice, pattern);
}

void Trials::begin_round(size_t patterns) {
  patterns_.resize(patterns);
  for (std::string& pattern : patterns_) pattern = course_.next_pattern();
}

std::string_view Trials::slice_for(double cost) {
  const auto wanted = cost > 0 ? static_cast<size_t>(std::min(seconds_ / cost, 1e12)) : 0;
  return course_.next_slice(std::max(wanted, 8 * kib + 8 * course_.length()));
}

double Trials::time(Entrant& entrant) {
  double total = 0;
  for (const std::string& pattern : patterns_) {
    const auto engine = prepare(entrant.plan, pattern);
    // The plan for the text's tier is prepared on first use.
    count_in(*engine, course_.text(), course_.text().substr(0, pattern.size()));
    // A newcomer warms its code up first, and learns how long its slices should be.
    for (int run = entrant.cost == 0 ? 0 : 1; run < 2; ++run) {
      const std::string_view slice = slice_for(entrant.cost);
      const double cost = time_of(clock_, [&] { count_in(*engine, course_.text(), slice); }) /
                          static_cast<double>(slice.size());
      (run == 0 ? entrant.cost : total) += cost;
    }
  }
  entrant.cost = total / static_cast<double>(patterns_.size());
  return entrant.cost;
}

double Trials::time_memmem() {
  if (&course_.kind() != &detail::exact_kind) return 0;
  double total = 0;
  for (const std::string& pattern : patterns_) {
    const std::string_view slice = slice_for(memmem_cost_);
    // `memmem` is declared pure, so a result that nothing used would not be computed.
    [[maybe_unused]] volatile size_t count = 0;
    total += time_of(clock_, [&] { count = count_with_memmem(slice, pattern); }) /
             static_cast<double>(slice.size());
  }
  memmem_cost_ = total / static_cast<double>(patterns_.size());
  return memmem_cost_;
}

double Trials::time_read() {
  for (int run = 0; run < 2; ++run) {
    const std::string_view slice = slice_for(read_cost_);
    read_cost_ = time_of(clock_, [&] { plain_read(slice); }) / static_cast<double>(slice.size());
  }
  return read_cost_;
}

}  // namespace leapfind::autotune
