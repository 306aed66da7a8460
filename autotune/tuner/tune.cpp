// A run of the tuner: its options, its jobs, and how it spends its budget.

#include <fmt/format.h>

#include <deque>
#include <stdexcept>

#include <leapfind/autotune.hpp>

#include "core/messages.hpp"
#include "hardware/bandwidth.hpp"
#include "hardware/plain_read.hpp"
#include "hardware/step_costs.hpp"
#include "hardware/thread_costs.hpp"
#include "plan/plan_syntax.hpp"
#include "platform/topology.hpp"
#include "tuner/job.hpp"
#include "tuner/profile_store.hpp"
#include "tuner/standard_searches.hpp"

namespace leapfind::autotune {
namespace {

using detail::kib;
using std::size_t;

bool has_lines(const Sample& sample) {
  return std::ranges::all_of(std::array{Part::tuned, Part::held_out},
                             [&](Part part) { return lines_of(part_of(sample, part)).size() > 1; });
}

void check_sample(const Sample& sample, const TuneOptions& options) {
  // The held-out quarter has to hold a few matches.
  const size_t shortest =
      options.searcher ? std::max(shortest_sample,
                                  8 * detail::Access::engine(*options.searcher).shape().shortest)
                       : shortest_sample;
  if (std::min(sample.text.size(), sample_size) < shortest) {
    throw std::invalid_argument(
        fmt::format("the sample {} has {} bytes of text that can be used; it needs at least {}",
                    quote(sample.name), std::min(sample.text.size(), sample_size), shortest));
  }
  if (std::ranges::count(options.call_sizes, each_line) > 0 && !has_lines(sample))
    throw std::invalid_argument(fmt::format(
        "the sample {} has too few lines to be searched line by line; give a size of call",
        quote(sample.name)));
}

void check(const TuneOptions& options) {
  constexpr size_t most_samples = 64;
  if (const double budget = options.budget_seconds.value_or(1);
      !(budget > 0 && budget <= longest_budget)) {
    throw std::invalid_argument(fmt::format(
        "the budget must be above 0 and at most {} seconds (got {})", longest_budget, budget));
  }
  if (options.samples.size() > most_samples) {
    throw std::invalid_argument(fmt::format("at most {} samples can be tuned at once (got {})",
                                            most_samples, options.samples.size()));
  }
  if (options.searcher) {
    const detail::Problem& problem = detail::Access::engine(*options.searcher).problem();
    if (problem.pattern_count() == 0 || problem.shape().shortest == 0)
      throw std::invalid_argument("there is nothing to tune; give a pattern of at least one byte");
  }
  for (const Sample& sample : options.samples) check_sample(sample, options);
  if (options.call_sizes.size() > 16) {
    throw std::invalid_argument(fmt::format(
        "at most 16 sizes of call can be tuned at once (got {})", options.call_sizes.size()));
  }
  for (const size_t size : options.call_sizes) {
    if (size == each_line || (size >= 1 && size <= 16 * detail::mib)) continue;
    throw std::invalid_argument(
        fmt::format("the size of a call must be from 1 byte to 16 MiB (got {})", size));
  }
}

bool has_kernel_for(detail::KernelList field, const detail::ProblemKind& kind) {
  return std::ranges::any_of(
      field, [&](const detail::Kernel* kernel) { return kernel->kind->name == kind.name; });
}

std::vector<const detail::Kernel*> field_of(const TuneOptions& options) {
  if (options.kernels.empty()) return {detail::kernels().begin(), detail::kernels().end()};
  std::vector<const detail::Kernel*> field;
  for (const std::string& name : options.kernels) {
    const detail::Kernel* kernel = &detail::kernel_named(name);
    if (std::ranges::count(field, kernel) == 0) field.push_back(kernel);
  }
  if (!options.searcher) return field;
  bool competes = false;
  rebuilt(*options.searcher, detail::built_in_costs(), {},
          [&](std::uint64_t /*digest*/, const detail::Problem& problem, bool /*is_tuned*/) {
            competes = competes || has_kernel_for(field, problem.kind());
          });
  if (!competes) throw std::invalid_argument("none of those kernels is for this kind of search");
  return field;
}

// As "5000 patterns with 2 edits".
std::string in_words(const detail::Problem& problem) {
  const detail::Outline outline = problem.outline();
  if (outline.form == detail::Outline::Form::numeric)
    return fmt::format("numbers of {} digits", problem.shape().longest);
  const size_t count = problem.pattern_count();
  std::string words = fmt::format("{} {}pattern{}", count,
                                  outline.form == detail::Outline::Form::unicode ? "Unicode " : "",
                                  count == 1 ? "" : "s");
  if (outline.mismatches > 0)
    words += fmt::format(", {} {}", outline.has_edits ? "edits" : "mismatches", outline.mismatches);
  return words;
}

// A sample, with each part laid out at the size that its jobs need.
struct LaidOut {
  LaidOut(const Sample& sample, TextKind described, size_t least_size)
      : kind(std::move(described)) {
    for (const Part part : {Part::tuned, Part::held_out}) {
      std::string& text = parts[static_cast<size_t>(part)];
      text.resize(std::max(least_size, part_of(sample, part).size()));
      lay_out(part_of(sample, part), text);
    }
  }
  std::string_view operator[](Part part) const { return parts[static_cast<size_t>(part)]; }

  TextKind kind;  // as the profile has it
  std::array<std::string, 2> parts;
};

class Tuner {
 public:
  explicit Tuner(const TuneOptions& options) : options_(options), field_(field_of(options)) {}

  TuneResult run() {
    report("caches");
    Topology topology;
    topology.pin_to_one_kind();
    describe_setup();
    if (options_.searcher) {
      add_own_job();
    } else {
      profile_.machine = topology.describe();
      measure_hardware();
      add_standard_jobs();
    }
    run_jobs();
    std::ranges::sort(references_);
    profile_.reference_speed = references_[references_.size() * 9 / 10];
    const auto slow = std::ranges::lower_bound(references_, busy_below * profile_.reference_speed) -
                      references_.begin();
    profile_.busy = static_cast<double>(slow) / static_cast<double>(references_.size());
    for (const Job& job : jobs_) job.add_to(profile_, profile_.reference_speed);
    return {std::move(profile_), {rejected_.begin(), rejected_.end()}};
  }

 private:
  // The shares of the budget that the stages take. The tournaments have the rest.
  static constexpr double bandwidth_share = 0.07;
  static constexpr double costs_share = 0.07;
  static constexpr double repeats_share = 0.2;
  static constexpr size_t repeats = 9;

  void report(std::string_view stage) const {
    if (options_.progress) options_.progress(std::min(1.0, (clock_() - start_) / budget_), stage);
  }

  void describe_setup() {
    profile_.cpu = detail::cpu_name();
    profile_.design = detail::microarchitecture();
    profile_.target = detail::best_target().name;
    profile_.release = version();
    profile_.limits = costs_.limits;
    for (const detail::Kernel* kernel : detail::kernels())
      profile_.kernels.emplace_back(kernel->name);
  }

  void measure_hardware() {
    arena_.assign(arena_size(budget_), 'a');
    measure_bandwidth(profile_.machine, arena_, std::min(bandwidth_share * budget_, 3.0), clock_);
    profile_.limits = limits_for(profile_.machine);
    measure_thread_costs(profile_.limits, arena_, clock_);
    report("costs");
    profile_.costs =
        measure_costs(arena_, profile_.limits, std::min(costs_share * budget_, 5.0), clock_);
    costs_ = detail::tuning_from(profile_).costs;
  }

  // Loads from L1, as fast as the core can. They slow down when another program shares it.
  double time_reference() {
    const std::string_view text = texts_[0][Part::tuned].substr(0, 16 * kib);
    constexpr size_t reads = 32;
    plain_read(text);
    const double taken = time_of(clock_, [&] {
      for (size_t i = 0; i < reads; ++i) plain_read(text);
    });
    return references_.emplace_back(1e-9 * static_cast<double>(reads * text.size()) / taken);
  }

  const LaidOut& add_text(const Sample& sample, size_t least_size) {
    for (const size_t size : options_.call_sizes)
      least_size = std::max(least_size, size == each_line ? 0 : size + size / 8);
    ProfileRecord one = profile_;
    one.texts = {describe(sample)};
    profile_ = merged(std::move(profile_), one);
    return texts_.emplace_back(
        sample, *std::ranges::find(profile_.texts, one.texts[0].digest, &TextKind::digest),
        least_size);
  }

  auto trials_in_calls(const LaidOut& text, const std::vector<size_t>& sizes) const {
    return [&text, sizes, this](Part part) {
      std::vector<Trial> trials;
      trials.reserve(sizes.size());
      for (const size_t size : sizes)
        trials.emplace_back(text[part], text[part], size, Trial::Turns::on_one_stretch, clock_);
      std::ranges::sort(trials, {}, &Trial::call_size);
      const auto have_one_size = [](const Trial& one, const Trial& other) {
        return one.call_size() == other.call_size();
      };
      trials.erase(std::unique(trials.begin(), trials.end(), have_one_size), trials.end());
      return trials;
    };
  }

  void add_own_job() {
    const MatchSearch& search = *options_.searcher;
    const detail::Problem& problem = detail::Access::engine(search).problem();
    const Sample sample = options_.samples.empty()
                              ? built_in_sample_like(problem.typical_bytes().view())
                              : joined(options_.samples);
    check_sample(sample, options_);
    const LaidOut& text = add_text(sample, detail::mib);
    const bool is_long = options_.call_sizes.empty();
    jobs_.emplace_back(
        Job::Task{
            .workload = {.text = text.kind.name, .search = in_words(problem)},
            .text = text.kind,
            .is_users_own = true,
            .searches = [&search](Part /*part*/) { return std::vector{search}; },
            .trials = trials_in_calls(text, is_long ? std::vector<size_t>{0} : options_.call_sizes),
            .is_long = is_long},
        setting_);
  }

  // Each part has a half of the arena, which holds one text at a time.
  std::span<char> half_for(Part part) {
    return std::span(arena_).subspan(part == Part::tuned ? 0 : arena_.size() / 2,
                                     arena_.size() / 2);
  }

  // `tier` is that of a long text. Without one, the job is for rows and packets.
  void add_job(const LaidOut& text, const StandardSearch& search, std::optional<Tier> tier) {
    Job::Task task{
        .workload = {.text = text.kind.name,
                     .tier = tier.value_or(Tier::core),
                     .search = search.name},
        .text = text.kind,
        .is_users_own = false,
        .searches = [&text, make = search.make](
                        Part part) { return make(text[part].substr(0, 256 * kib)); },
        .trials = trials_in_calls(text, options_.call_sizes.empty() ? std::vector<size_t>{100, 1400}
                                                                    : options_.call_sizes),
        .is_long = tier.has_value()};
    if (!has_kernel_for(field_,
                        detail::Access::engine(task.searches(Part::held_out)[0]).problem().kind()))
      return;
    if (tier) {
      task.trials = [&text, tier, this](Part part) {
        const std::string_view cached =
            text[part].substr(0, text_size(*tier, costs_.limits, arena_.size()));
        const bool is_cold = tier == Tier::memory;
        return std::vector{Trial(is_cold ? arena_ : cached,
                                 is_cold ? as_text(half_for(part)) : cached, 0,
                                 Trial::Turns::on_new_stretches, clock_)};
      };
    }
    if (tier == Tier::memory) {
      task.lay_out = [&text, this](Part part) {
        if (std::exchange(in_arena_[static_cast<size_t>(part)], &text) != &text)
          lay_out(text[part], half_for(part));
      };
    }
    jobs_.emplace_back(std::move(task), setting_);
  }

  void add_standard_jobs() {
    const std::vector<Sample> samples =
        options_.samples.empty() ? built_in_samples() : options_.samples;
    // On a short budget, fewer lengths measured properly say more than all of them in haste.
    const bool has_time = budget_ >= 1.2 * static_cast<double>(samples.size());
    for (const Sample& sample : samples) {
      const LaidOut& text = add_text(
          sample, std::max(256 * kib, text_size(Tier::cache, costs_.limits, arena_.size())));
      for (const Tier tier : detail::all_tiers) {
        for (const size_t length : {2U, 4U, 8U, 16U, 32U, 64U, 256U, 1024U}) {
          const bool is_main_length = length == 4 || length == 16 || length == 64;
          if (is_main_length || (has_time && tier == Tier::cache))
            add_job(text, exact_search(length), tier);
        }
      }
      // Some generated samples have no lines.
      const bool has_calls =
          std::ranges::count(options_.call_sizes, each_line) == 0 || has_lines(sample);
      if (has_calls) add_job(text, exact_search(16), {});
      for (const StandardSearch& search : other_searches()) {
        if (!options_.samples.empty() || search.sample != sample.name) continue;
        add_job(text, search, Tier::cache);
        if (has_calls) add_job(text, search, {});
      }
    }
    if (jobs_.empty())
      throw std::invalid_argument(
          "on samples of your own, those kernels need patterns to search for");
  }

  void repeat_all() {
    const double start = clock_();
    for (Job& job : jobs_)
      job.repeat(
          std::min(0.05, repeats_share * budget_ / static_cast<double>(repeats * jobs_.size())));
    ++repeated_;
    repeat_seconds_ = clock_() - start;
  }

  // The repeats are spread over the whole run, so that they meet whatever a second run would.
  void run_jobs() {
    const double first = clock_();
    // Releasing the arena takes time too.
    const double end = start_ + budget_ - static_cast<double>(arena_.size()) * 1e-10;
    const auto repeat_if_due = [&] {
      if (repeated_ + 1 < repeats &&
          clock_() >= first + (end - first) * static_cast<double>(repeated_) / (repeats - 1))
        repeat_all();
    };
    repeat_all();
    auto left = static_cast<double>(std::ranges::count_if(jobs_, &Job::can_be_tuned));
    for (Job& job : jobs_) {
      if (!job.can_be_tuned()) continue;
      const Workload& workload = job.workload();
      const std::string stage = fmt::format(
          "{}, {}", workload.text,
          workload.search.empty() ? fmt::format("length {}", workload.length) : workload.search);
      report(stage);
      // The user's own search is the only job, and its repeats come between its rounds.
      const auto repeats_after = static_cast<double>(options_.searcher ? 1 : repeats - repeated_);
      job.tune((end - clock_() - repeats_after * repeat_seconds_) / left--, [&] {
        if (!options_.searcher) return;
        report(stage);
        repeat_if_due();
      });
      repeat_if_due();
    }
    do {
      repeat_all();
    } while (repeated_ < repeats && clock_() + repeat_seconds_ < end);
  }

  const TuneOptions& options_;
  const double budget_ = options_.budget_seconds.value_or(options_.searcher ? 3 : 10);
  const Clock clock_ = steady_seconds;
  const double start_ = clock_();
  const std::vector<const detail::Kernel*> field_;
  detail::Costs costs_ = detail::built_in_costs();
  std::set<std::string> rejected_;
  const JobSetting setting_{field_,    !options_.kernels.empty(),          costs_, clock_,
                            rejected_, [this] { return time_reference(); }};
  ProfileRecord profile_;
  std::string arena_;
  std::array<const LaidOut*, 2> in_arena_{};
  std::deque<LaidOut> texts_;
  std::deque<Job> jobs_;
  std::vector<double> references_;
  size_t repeated_ = 0;
  double repeat_seconds_ = 0;
};

}  // namespace

TuneResult tune(const TuneOptions& options) {
  check(options);
  check_resolution(steady_seconds);
  return Tuner(options).run();
}

}  // namespace leapfind::autotune
