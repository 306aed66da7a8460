// The sequence parser, fed in chunks, against a plain reading line by line.

#include "files/records/sequence_parser.hpp"
#include "fuzz/check.hpp"

namespace leapfind::test {
namespace {

using Records = std::vector<std::pair<std::string, std::string>>;

bool is_space(char byte) { return static_cast<unsigned char>(byte) <= ' '; }
bool is_blank(char byte) { return is_space(byte) || static_cast<unsigned char>(byte) >= 0x80; }

std::string without_indent(const std::string& line) {
  return {std::ranges::find_if_not(line, is_blank), line.end()};
}

std::string name_in(const std::string& header) {
  const auto name = std::find_if_not(header.begin() + 1, header.end(), is_space);
  return std::string(name, std::find_if(name, header.end(), is_space)).substr(0, 4096);
}

std::vector<std::string> lines_in(std::string_view file) {
  std::vector<std::string> lines;
  for (std::size_t end = 0; (end = file.find_first_of("\r\n")) != npos; file.remove_prefix(end + 1))
    lines.emplace_back(file.substr(0, end));
  return lines;
}

std::optional<Records> read_fasta(std::string_view file) {
  Records records;
  bool titled = false;
  for (std::string line : lines_in(file)) {
    line = without_indent(line);
    if (line.empty() || line.find_first_of(";#!") == 0) continue;
    if (records.empty() && line[0] != '>') {
      if (!std::exchange(titled, true) && line[0] == '@') return {};
      continue;
    }
    const std::size_t header = line.find('>');
    for (const char byte : line.substr(0, header)) {
      if (!is_blank(byte) && (byte < '0' || byte > '9')) records.back().second += byte;
    }
    if (header != npos) records.emplace_back(name_in(line.substr(header)), "");
  }
  return records.empty() && titled ? std::nullopt : std::optional(records);
}

std::optional<Records> read_fastq(std::string_view file) {
  Records records;
  const std::vector<std::string> lines = lines_in(file);
  for (auto line = lines.begin(); line != lines.end();) {
    const std::string header = without_indent(*line++);
    if (header.empty()) continue;
    if (header[0] != '@') return {};
    std::string& bases = records.emplace_back(name_in(header), "").second;
    while (line != lines.end() && !without_indent(*line).starts_with('+')) bases += *line++;
    if (line++ == lines.end() || bases.find('@') != npos) return {};
    std::erase_if(bases, is_blank);
    std::string qualities;
    while (line != lines.end() && qualities.size() < bases.size()) qualities += *line++;
    if (qualities.size() < bases.size() || !without_indent(qualities.substr(bases.size())).empty())
      return {};
  }
  return records;
}

std::optional<Records> parsed(std::string_view file, std::size_t chunk,
                              files::SequenceParser parser) {
  files::Sequences sequences;
  try {
    for (std::size_t at = 0; at < file.size(); at += chunk)
      parser.feed(std::string(file.substr(at, chunk)), sequences);
    parser.finish();
  } catch (const files::SequenceError&) {
    return {};
  }
  Records records;
  for (std::size_t i = 0; i < sequences.records(); ++i) {
    records.emplace_back(
        sequences.name_of(i),
        sequences.bases().substr(0, sequences.end_of(i)).substr(sequences.begin_of(i)));
  }
  return records;
}

void fuzz_fasta(FuzzBytes data) {
  FuzzedDataProvider input(data.data(), data.size());
  const auto chunk = input.ConsumeIntegralInRange<std::size_t>(1, 1000);
  const files::SequenceSymbols symbols{false, {chunk % 2 == 0, chunk % 3 == 0}};
  const std::string file = input.ConsumeBytesAsString(60'000) + "\n";
  const auto folded = [&](std::optional<Records> records) {
    for (std::size_t i = 0; records && i < records->size(); ++i) {
      for (char& base : (*records)[i].second) {
        if (symbols.folding.u_to_t && (base == 'U' || base == 'u')) base = base == 'U' ? 'T' : 't';
        if (symbols.folding.to_capitals) base = static_cast<char>(std::toupper(base));
      }
    }
    return records;
  };
  require(folded(read_fasta(file)) ==
              parsed(file, chunk, files::SequenceParser(FileFormat::fasta, symbols)),
          "FASTA");
  require(folded(read_fastq(file)) ==
              parsed(file, chunk, files::SequenceParser(FileFormat::fastq, symbols)),
          "FASTQ");
}

const Fuzzer fasta_fuzzer("fasta", fuzz_fasta);

}  // namespace
}  // namespace leapfind::test
