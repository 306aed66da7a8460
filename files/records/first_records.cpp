#include "files/records/first_records.hpp"

#include <algorithm>

#include "files/records/sequence_parser.hpp"
#include "files/source/formats.hpp"

namespace leapfind::files {
namespace {

using std::size_t;

constexpr std::string_view record_or_comment_marks = ">@;#!";

size_t count_of(std::string_view symbols, std::string_view text) {
  return static_cast<size_t>(
      std::ranges::count_if(text, [&](char byte) { return symbols.find(byte) != npos; }));
}

// A chromosome may begin with millions of unknown bases, and a row of an alignment with gaps.
size_t known_letters_in(std::string_view bases) {
  return bases.size() - count_of("NnXx-.*", bases);
}

// A, C, G and T make up a quarter of a typical protein. E, F, L, P and Q make up as much, and are
// no nucleotide codes.
bool is_protein(std::string_view bases) {
  const size_t known = known_letters_in(bases);
  return count_of("EFLPQeflpq", bases) > known / 20 || 2 * count_of("ACGTUacgtu", bases) < known;
}

// Prose that follows a line with '>' or '@' has both cases, and punctuation.
bool looks_like_sequences(std::string_view bases) {
  const auto share_of = [&](std::string_view symbols) {
    return static_cast<double>(count_of(symbols, bases)) / static_cast<double>(bases.size());
  };
  return !bases.empty() &&
         (share_of("ACGTUNacgtun-.") > 0.9 || share_of("ABCDEFGHIJKLMNOPQRSTUVWXYZ*-") > 0.99 ||
          share_of("acdefghiklmnpqrstvwxy*-") > 0.999) &&
         share_of("-.") < 1;
}

}  // namespace

bool may_begin_records(char first) {
  return record_or_comment_marks.find(first) != npos || first == '\r' || first == '\n' ||
         first == utf8_mark[0];
}

FirstRecords first_records(const std::function<std::string()>& next_piece, bool taken_for_records) {
  constexpr size_t enough_letters = 256;
  std::string text = next_piece();
  const size_t start =
      text.find_first_not_of("\r\n", text.starts_with(utf8_mark) ? utf8_mark.size() : 0);
  const char first = start < text.size() ? text[start] : '\0';
  const bool fastq = first == '@';
  FirstRecords found{fastq ? FileFormat::fastq : FileFormat::fasta};

  SequenceParser parser(found.format);
  Sequences sequences;
  bool has_qualities = false;
  try {
    for (size_t fed = 0, letters = 0; fed < text.size(); text += next_piece()) {
      const size_t earlier = sequences.bases().size();
      has_qualities = has_qualities || text.find("\n+", detail::minus_or_zero(fed, 1)) != npos ||
                      text.find("\r+", detail::minus_or_zero(fed, 1)) != npos;
      parser.feed(std::string_view(text).substr(std::exchange(fed, text.size())), sequences);
      letters += known_letters_in(sequences.bases().substr(earlier));
      if (letters >= enough_letters && (!fastq || has_qualities)) break;
      if (!taken_for_records && !parser.notes().title.empty()) break;
    }
  } catch (const SequenceError&) {
    // The records before a flaw still count, and the search will report it.
  }
  const std::string_view bases = sequences.bases();
  // A read may be so long that its qualities lie beyond the head.
  const bool has_form_of_fastq = has_qualities || bases.size() > File::most_seen / 8;
  found.is_evident = record_or_comment_marks.find(first) != npos && parser.notes().title.empty() &&
                     (!fastq || has_form_of_fastq) && looks_like_sequences(bases);
  found.is_protein = is_protein(bases);
  for (size_t i = 0, from = 0; i < sequences.records() && !found.is_wrapped; ++i) {
    from = text.find(bases.substr(0, sequences.end_of(i)).substr(sequences.begin_of(i)), from);
    found.is_wrapped = from == npos;
  }
  return found;
}

}  // namespace leapfind::files
