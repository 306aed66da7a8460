#include <leapfind/input_file.hpp>
#include <leapfind/utf8.hpp>

#include "files/records/first_records.hpp"
#include "files/records/sequence_parser.hpp"
#include "files/source/formats.hpp"
#include "files/unpack/unpack.hpp"

namespace leapfind {
namespace {

// A piece from the middle of a file is taken to be in a record, and its first line is left out,
// since that may be half a header.
std::string sequences_in(std::string_view piece, bool from_start) {
  files::Sequences sequences;
  files::SequenceParser parser(FileFormat::fasta);
  if (!from_start) {
    parser.feed(">\n", sequences);
    piece.remove_prefix(piece.substr(0, 1024).find_first_of("\r\n") + 1);
  }
  parser.feed(piece, sequences);
  return std::string(sequences.bases());
}

bool looks_like_fasta(std::string_view head) {
  const files::FirstRecords first =
      files::first_records([&] { return std::string(std::exchange(head, {})); });
  return first.is_evident && first.format == FileFormat::fasta;
}

}  // namespace

InputError::InputError(std::string_view name, const std::string& problem,
                       std::error_code system_error)
    : std::runtime_error(printable(name) + ": " + problem), path(name), code(system_error) {}

InputFile::InputFile(const std::string& path) : file_(std::make_unique<files::File>(path)) {}
InputFile::~InputFile() = default;

const std::string& InputFile::name() const { return file_->name(); }
std::optional<std::uint64_t> InputFile::size() const { return file_->size(); }
bool InputFile::may_wait() const { return file_->may_wait(); }
int InputFile::descriptor() const { return file_->descriptor(); }
void InputFile::unpack() { files::unpack(*file_); }
std::string_view InputFile::head() { return file_->head(); }
std::string InputFile::read(std::size_t most) { return file_->read_rest(most); }

std::string InputFile::sample(std::size_t most) {
  constexpr std::size_t pieces = 64;
  if (const auto packing = files::compression_of(*file_))
    throw InputError(name(), unpacking_advice(*packing));
  const std::uint64_t total = size().value_or(0);
  if (total <= most) {
    const std::string text = read(most);
    return looks_like_fasta(file_->seen()) ? sequences_in(text, true) : text;
  }
  const bool fasta = looks_like_fasta(head());
  std::string text;
  std::string buffer(most / pieces, '\0');
  for (std::size_t i = 0; i < pieces; ++i) {
    // Offsets are multiples of four, so that UTF-16 and UTF-32 stay in step.
    const std::string_view piece(
        buffer.data(), file_->read_at(total / pieces / 4 * 4 * i, files::writable_bytes(buffer)));
    text += fasta ? sequences_in(piece, i == 0) : piece;
  }
  return text;
}

}  // namespace leapfind
