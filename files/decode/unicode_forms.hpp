// Other forms of a UTF-8 text. Each is empty if the text is malformed.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace leapfind::files {

// NFC and NFD.
std::string composed(std::string_view utf8);
std::string decomposed(std::string_view utf8);

// The canonically equivalent spellings that the text does not use, of each of its letters.
std::vector<std::string> other_normal_forms(std::string_view utf8);
// The other cases of its letters that are not ASCII.
std::vector<std::string> other_cases(std::string_view utf8);

}  // namespace leapfind::files
