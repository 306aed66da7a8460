// Caseless and canonical search, in several languages.

#include <fmt/format.h>
#if LEAPFIND_HAVE_PCRE2
#define PCRE2_CODE_UNIT_WIDTH 8
#include <pcre2.h>
#endif

#include <random>

#include <leapfind/unicode.hpp>

#include "commands.hpp"
#include "core/messages.hpp"
#include "field.hpp"
#include "hyperscan.hpp"

namespace leapfind::bench {
namespace {

// Words and phrases of so many characters, from the start of a word and within a line.
std::vector<std::string> phrases_in(std::string_view text, size_t characters, size_t count,
                                    std::uint64_t seed) {
  std::mt19937_64 random(seed << 32 | characters);
  std::vector<std::string> phrases;
  while (phrases.size() < count) {
    const std::string_view rest = text.substr(text.find(' ', random() % (text.size() - 4096)) + 1);
    size_t size = 0;
    for (size_t i = 0; i < characters; ++i) size += utf8_length(rest.substr(size));
    const std::string_view phrase = rest.substr(0, size);
    if (phrase.find_first_of("\n\t\\") == npos && phrase.find("  ") == npos &&
        (detail::is_letter(*detail::bytes_of(phrase)) || *detail::bytes_of(phrase) >= 0xC3))
      phrases.emplace_back(phrase);
  }
  return phrases;
}

Search pcre2_caseless([[maybe_unused]] const std::string& regex) {
#if LEAPFIND_HAVE_PCRE2
  int error = 0;
  size_t where = 0;
  const std::shared_ptr<pcre2_code> code(
      pcre2_compile(detail::bytes_of(regex), regex.size(), PCRE2_CASELESS | PCRE2_UTF | PCRE2_UCP,
                    &error, &where, nullptr),
      pcre2_code_free);
  if (pcre2_jit_compile(code.get(), PCRE2_JIT_COMPLETE) != 0) return {};
  const std::shared_ptr<pcre2_match_data> match(pcre2_match_data_create(1, nullptr),
                                                pcre2_match_data_free);
  return [=](std::string_view text) {
    Tally tally;
    for (size_t from = 0; pcre2_jit_match(code.get(), detail::bytes_of(text), text.size(), from, 0,
                                          match.get(), nullptr) > 0;)
      tally.add(from = pcre2_get_ovector_pointer(match.get())[1]);
    return tally;
  };
#else
  return {};
#endif
}

Contest in_cache(const Sample& language, size_t characters, std::uint64_t seed) {
  const auto text = std::make_shared<const std::string>(valid_utf8(language.text));
  Lineup lineup(*text);
  for (const std::string& phrase : phrases_in(*text, characters, 10, seed)) {
    const UnicodeSearcher searcher(phrase, {.ignore_case = true});
    if (searcher.count(*text) !=
        UnicodeSearcher(phrase, {.ignore_case = true, .kernel = "segments"}).count(*text))
      throw std::runtime_error("the Unicode kernels disagree on " + quote(phrase));
    lineup.add("leapfind", counting(searcher));
    // The others fold less, and so may find less.
    const std::string regex = fmt::format("\\Q{}\\E", phrase);
    lineup.add("exact", counting(Searcher(phrase)), Lineup::unchecked);
    lineup.add("hyperscan", hyperscan({regex}, {.caseless = true, .unicode = true}),
               Lineup::unchecked);
    lineup.add("pcre2", pcre2_caseless(regex), Lineup::unchecked);
  }
  Contest contest = lineup.contest();
  contest.kept = text;
  return contest;
}

Contest against_ripgrep(const Settings& settings, const Sample& language) {
  const std::string text = valid_utf8(language.text);
  const size_t copies = 1'000'000'000 / text.size();
  const auto file = std::make_shared<BigFile>(settings.out / "text", text, copies);
  std::vector<std::string> operands;
  std::vector<size_t> expected;
  for (const size_t characters : {4U, 8U, 16U, 32U}) {
    const std::string phrase = phrases_in(text, characters, 1, settings.seed).front();
    operands.push_back(shell_word(phrase) + " " + shell_word(file->path()));
    expected.push_back(UnicodeSearcher(phrase, {.ignore_case = true}).count(text) * copies);
  }
  const auto run = [&](const std::string& command) {
    return [=](size_t trial) { return number_from(command + operands[trial]); };
  };
  Contest contest{text.size() * copies,
                  operands.size(),
                  {{"leapfind", run(our_command("find -uic ")), expected}},
                  3,
                  {},
                  file};
  if (is_installed("rg")) contest.contenders.push_back({"rg", run("rg -Fic ")});
  return contest;
}

}  // namespace

Report unicode_suite(const Settings& settings) {
  const auto sheet = std::make_shared<Sheet>("unicode");
  for (const Sample& language : read_texts(settings.languages)) {
    for (const size_t characters : {4U, 8U, 16U, 32U}) {
      sheet->add(language.name, std::to_string(characters),
                 [=, &settings] { return in_cache(language, characters, settings.seed); });
    }
  }
  return [=, &settings] {
    const Figure over_peers = [](const Cell& cell) {
      return cell["leapfind"] / std::fmax(cell["hyperscan"], cell["pcre2"]);
    };
    settings.show("unicode: GB/s", sheet->matrix("characters", speed_of("leapfind")));
    settings.show("unicode: over the better peer", sheet->matrix("characters", over_peers));
    settings.show("unicode", sheet->summary({{"over exact search", ratio_of("leapfind", "exact")},
                                             {"over the better peer", over_peers}}));
  };
}

Report unicode_files_suite(const Settings& settings) {
  const auto sheet = std::make_shared<Sheet>("unicode_files");
  for (const Sample& language : read_texts(settings.languages))
    sheet->add(language.name, "1 GB",
               [=, &settings] { return against_ripgrep(settings, language); });
  return [=, &settings] {
    settings.show("unicode_files", sheet->list("text", "size",
                                               {{"GB/s", speed_of("leapfind")},
                                                {"over rg -i", ratio_of("leapfind", "rg")}}));
  };
}

}  // namespace leapfind::bench
