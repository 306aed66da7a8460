#include <leapfind/autotune.hpp>

#include "files/platform/file.hpp"
#include "files/records/sequence_parser.hpp"
#include "files/source/formats.hpp"
#include "tuner/workload.hpp"

namespace leapfind::autotune {
namespace {

// A piece from the middle of a file is taken to be in a record, and its first line may be half a
// header unless that is its only one.
std::string sequences_in(std::string_view piece, bool from_start) {
  input::Sequences sequences;
  input::SequenceParser parser(input::SequenceFormat::fasta);
  if (!from_start) {
    parser.feed(">\n", sequences);
    piece.remove_prefix(piece.substr(0, 1024).find_first_of("\r\n") + 1);
  }
  parser.feed(piece, sequences);
  return std::string(sequences.bases());
}

bool looks_like_fasta(std::string_view head) {
  return sequences_if_evident(head, input::SequenceFormat::fasta).records() > 0;
}

}  // namespace

Sample read_sample(const std::filesystem::path& file) {
  constexpr std::size_t pieces = 64;
  input::File source(file);
  if (const auto packing = input::compression_of(source))
    throw input::InputError(source.name(), unpacking_advice(*packing));
  Sample sample{file == "-" ? "stdin" : file.filename(), {}};
  const std::uint64_t size = source.size().value_or(0);
  if (size <= sample_size) {
    sample.text = source.read_rest(sample_size);
    if (looks_like_fasta(source.seen())) sample.text = sequences_in(sample.text, true);
    return sample;
  }
  const bool fasta = looks_like_fasta(source.head());
  std::string buffer(sample_size / pieces, '\0');
  for (std::size_t i = 0; i < pieces; ++i) {
    // Whole fours of bytes, so that UTF-16 and UTF-32 stay in step.
    const std::string_view piece(
        buffer.data(), source.read_at(size / pieces / 4 * 4 * i, input::writable_bytes(buffer)));
    sample.text += fasta ? sequences_in(piece, i == 0) : piece;
  }
  return sample;
}

}  // namespace leapfind::autotune
