#include "files/decode/decode_stage.hpp"

#include <algorithm>

namespace leapfind::input {

using detail::Byte;
using std::size_t;
using std::uint64_t;

Compactor::Compactor(const Query& query, const Request& request, std::string_view head)
    : query_(query),
      encoding_(query.file_encoding()),
      newline_(line_end_in(head, encoding_)),
      mapping_(request.wanted != Wanted::count),
      known_(256 + (encoding_ != nullptr ? 256 * 256 : 0)) {
  for (const char blank : request.ignore_space ? white_space : "")
    blanks_.push_back(encoding_ != nullptr ? encoding_->encode({&blank, 1}) : std::string{blank});
}

Compactor::Character Compactor::convert(std::string_view bytes) const {
  const size_t size = query_.transcoded ? encoding_->character_length(bytes) : newline_.size();
  if (size == 0 || size > bytes.size()) return {};
  bytes = bytes.substr(0, size);
  std::string copy = query_.transcoded ? encoding_->decode(bytes) : std::string(bytes);
  if (query_.narrowed) {
    const char low = std::exchange(copy[newline_.find_first_not_of('\0')], 0);
    copy.assign(1, copy.find_first_not_of('\0') == npos ? low : '\xFF');
  }
  if (std::ranges::find(blanks_, bytes) != blanks_.end()) copy.clear();
  Character character{{}, static_cast<Byte>(size), 0, bytes == newline_};
  character.copy_size =
      static_cast<Byte>(copy.copy(reinterpret_cast<char*>(character.copy.data()), most_growth));
  return character;
}

inline Compactor::Character Compactor::character_at(std::string_view bytes) {
  const auto remembered = [&](size_t index, size_t size) -> const Character& {
    if (!known_[index]) known_[index] = convert(bytes.substr(0, size));
    return *known_[index];
  };
  const Character& one = remembered(*detail::bytes_of(bytes), 1);
  if (one.size != 0 || bytes.size() < 2) return one;
  const Character& two = remembered(256U + detail::load<std::uint16_t>(detail::bytes_of(bytes)), 2);
  return two.size != 0 ? two : convert(bytes);
}

void Compactor::take(std::string_view bytes, size_t most, Byte* out) {
  Place next = next_;
  for (size_t at = 0; at < std::min(most, bytes.size());) {
    const Character character = character_at(bytes.substr(at));
    if (character.size == 0) break;
    if (mapping_ && character.copy_size > 0 &&
        (!in_stretch_ || stretches_.back().size != character.size ||
         stretches_.back().copy_size != character.copy_size))
      stretches_.push_back({next, character.size, character.copy_size});
    in_stretch_ = character.copy_size > 0 && !character.ends_line;
    std::ranges::copy(character.copy, out);
    out += character.copy_size;
    at += character.size;
    next = {next.kept + character.copy_size, next.offset + character.size,
            next.line + (character.ends_line ? 1 : 0)};
  }
  next_ = next;
}

Compactor::Place Compactor::place_of(uint64_t kept) {
  while (stretches_.size() > 1 && stretches_[1].kept <= kept) stretches_.pop_front();
  if (stretches_.empty()) return {};
  const Stretch& from = stretches_.front();
  return {kept, from.offset + (kept - from.kept) / from.copy_size * from.size, from.line};
}

uint64_t Compactor::end_of(uint64_t kept) const {
  const Stretch& from = std::ranges::lower_bound(stretches_, kept, {}, &Stretch::kept)[-1];
  return from.offset + ((kept - 1 - from.kept) / from.copy_size + 1) * from.size;
}

}  // namespace leapfind::input
