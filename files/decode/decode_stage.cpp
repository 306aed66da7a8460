#include "files/decode/decode_stage.hpp"

namespace leapfind::files {

using detail::Byte;
using std::size_t;

DecodeStage::DecodeStage(const Settings& settings, const Margins& margins)
    : settings_(settings),
      unit_(settings.encoding != nullptr ? settings.encoding->unit() : 1),
      front_room_(margins.carried()) {
  for (size_t value = 0; value < (unit_ == 1 ? simple_.size() : 0x80); ++value) {
    const auto byte = static_cast<char>(value);
    const Character character =
        unit_ == 1 ? character_at({&byte, 1}) : Character{{static_cast<Byte>(value)}, 1, 1};
    if (character.utf8_size == 1 && !is_dropped(character)) simple_[value] = character.utf8[0];
  }
  settings.kept_ascii.for_each([&](Byte byte) { simple_[byte] = byte; });
}

Character DecodeStage::character_at(std::string_view bytes) const {
  if (settings_.encoding != nullptr) return settings_.encoding->character_at(bytes);
  return {{*detail::bytes_of(bytes)}, 1, 1};
}

bool DecodeStage::is_dropped(const Character& character) const {
  return settings_.drops_space && character.utf8[0] <= ' ' &&
         white_space.find(character.view()[0]) != npos;
}

size_t DecodeStage::copy_simple(std::string_view bytes, Byte* out) const {
  const Byte* const in = detail::bytes_of(bytes);
  size_t count = 0;
  if (unit_ == 1) {
    while (count < bytes.size() && (out[count] = simple_[in[count]]) != 0) ++count;
    return count;
  }
  for (const size_t units = bytes.size() / unit_; count < units; ++count) {
    const char32_t code = settings_.encoding->unit_at(in + count * unit_);
    if (code >= simple_.size() || (out[count] = simple_[code]) == 0) break;
  }
  return count;
}

void DecodeStage::process(Block& block) {
  // Room is made a part at a time, since few texts grow as much as they could.
  constexpr size_t part = 4 * detail::kib;
  const std::string_view text = block.text;
  block.decoded.clear(front_room_);
  block.decoded.room(text.size() + 1);
  block.offsets.clear();
  OffsetMap::Place place{.offset = block.base};
  const auto pass = [&](size_t count, size_t size, size_t decoded_size) {
    if (settings_.maps_offsets && count * decoded_size > 0)
      block.offsets.add(place, size, decoded_size);
    place.decoded += count * decoded_size;
    place.offset += count * size;
  };
  const auto done = [&] { return static_cast<size_t>(place.offset - block.base); };
  while (done() < text.size()) {
    const size_t end = std::min(text.size(), done() + part);
    const size_t earlier = place.decoded;
    Byte* const out = block.decoded.room((part + 1) * sizeof(Character::utf8)).data();
    while (done() < end) {
      pass(copy_simple(text.substr(done(), end - done()), out + (place.decoded - earlier)), unit_,
           1);
      if (done() >= end) break;
      const Character character = character_at(text.substr(done()));
      // A high surrogate that stands alone at the end looks like a character that is cut off.
      const Character whole = character.size != 0
                                  ? character
                                  : Character{{0xEF, 0xBF, 0xBD}, static_cast<Byte>(unit_), 3};
      std::ranges::copy(whole.utf8, out + (place.decoded - earlier));
      const bool dropped = is_dropped(whole);
      pass(1, whole.size, dropped ? 0 : whole.utf8_size);
      if (dropped && whole.view()[0] == settings_.line_end) ++place.line;
    }
    block.decoded.grow(place.decoded - earlier);
  }
  block.holder = &block.decoded;
  block.text = block.decoded.view();
  block.dropped_lines = place.line;
}

void DecodeStage::map_back(const Block& block, FileMatch& match) const {
  if (!settings_.maps_offsets) return;
  const std::uint64_t end = block.offsets.end_of(match.offset + match.length - 1);
  match.offset = block.offsets.place_of(match.offset).offset;
  match.length = end - match.offset;
}

}  // namespace leapfind::files
