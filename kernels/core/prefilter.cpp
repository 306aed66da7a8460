#include "core/prefilter.hpp"

namespace leapfind::detail {
namespace {

class AnyPrefilter final : public Prefilter {
 public:
  AnyPrefilter(std::vector<OwnedPrefilter> parts, double cost)
      : Prefilter(cost), parts_(std::move(parts)) {}

  size_t first_possible(const Text& text, size_t begin, size_t end) const noexcept override {
    for (size_t i = 0; i < parts_.size() && begin < end; ++i)
      end = parts_[i]->first_possible(text, begin, end);
    return end;
  }

 private:
  std::vector<OwnedPrefilter> parts_;
};

class DistantPrefilter final : public Prefilter {
 public:
  DistantPrefilter(size_t distance, OwnedPrefilter part)
      : Prefilter(part->cost()), distance_(distance), part_(std::move(part)) {}

  size_t first_possible(const Text& text, size_t begin, size_t end) const noexcept override {
    const size_t stop = std::min(text.size, end + distance_);
    const size_t found = part_->first_possible(text, begin, stop);
    return found == stop ? end : std::max(begin, minus_or_zero(found, distance_));
  }

 private:
  size_t distance_;
  OwnedPrefilter part_;
};

}  // namespace

OwnedPrefilter any_of(std::vector<OwnedPrefilter> parts) {
  if (parts.empty() || std::ranges::count(parts, OwnedPrefilter()) > 0) return nullptr;
  double cost = 0;
  for (const OwnedPrefilter& part : parts) cost += part->cost();
  return std::make_unique<const AnyPrefilter>(std::move(parts), cost);
}

OwnedPrefilter within(size_t distance, OwnedPrefilter part) {
  if (part == nullptr) return nullptr;
  return std::make_unique<const DistantPrefilter>(distance, std::move(part));
}

}  // namespace leapfind::detail
