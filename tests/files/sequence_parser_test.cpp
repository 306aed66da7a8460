#include "files/records/sequence_parser.hpp"

#include <gtest/gtest.h>

#include <sstream>

#include "support/guard_pages.hpp"
#include "support/oracle.hpp"

namespace leapfind::test {
namespace {

struct SequenceFile {
  std::string bytes;
  std::string records;  // each name and its bases, on a line
};

SequenceFile sequence_file(Random& random, bool fastq) {
  const std::string line_end = random() % 3 == 0 ? "\r\n" : "\n";
  const std::size_t longest = random() % 2 == 0 ? 70 : 700;
  const std::size_t width = random() % 2 == 0 ? longest : 1 + random() % 140;
  const auto wrapped = [&](const std::string& text) {
    std::string lines;
    for (std::size_t at = 0; at < text.size(); at += width)
      lines += text.substr(at, width) + line_end;
    return lines;
  };
  const bool repeats_headers = random() % 3 == 0;
  SequenceFile file;
  while (file.bytes.size() < 4000) {
    const std::string name = random_text(random, "abc@>+:1\xC3\xA9", 1 + random() % 80);
    const std::string header = name + (random() % 2 == 0 ? " length=7" : "") + line_end;
    const std::string bases = random_text(random, "ACGTN", 1 + random() % longest);
    std::string spelt = bases;
    for (char& base : spelt) {
      if (base == 'T' && random() % 3 == 0) base = 'U';
      if (random() % 3 == 0) base = static_cast<char>(std::tolower(base));
    }
    file.bytes += (fastq ? "@" : ">") + header + wrapped(spelt);
    if (fastq) {
      file.bytes += "+" + (repeats_headers ? header : line_end) +
                    wrapped(random_text(random, "!@+I~", bases.size()));
    }
    file.records += name + " " + bases + "\n";
  }
  return file;
}

// The records, and then all that the parser has to say.
std::pair<std::string, std::string> parsed_in_chunks(std::string_view file, bool fastq,
                                                     std::size_t chunk) {
  files::SequenceParser parser(fastq ? FileFormat::fastq : FileFormat::fasta,
                               {.folding = {.to_capitals = true, .u_to_t = true}});
  files::Sequences sequences;
  std::ostringstream remarks;
  try {
    for (std::size_t at = 0; at < file.size(); at += chunk)
      parser.feed(file.substr(at, chunk), sequences);
    parser.finish();
  } catch (const files::SequenceError& error) {
    // How much of the flawed record has been kept depends on the chunks.
    return {"", error.what()};
  }
  const files::SequenceNotes& notes = parser.notes();
  remarks << notes.gaps << " " << notes.line_of_other_name << " " << notes.line_of_bad_quality;
  std::string records;
  for (std::size_t i = 0; i < sequences.records(); ++i) {
    records.append(sequences.name_of(i)).append(" ");
    records.append(sequences.bases().substr(0, sequences.end_of(i)).substr(sequences.begin_of(i)));
    records += '\n';
  }
  return {records, remarks.str()};
}

// Chunks of one byte are too short for the vector loops, so they are the oracle for flawed files.
TEST(SequenceParser, ReadsWholeRecordsAsItDoesSingleBytes) {
  Random random(23);
  GuardPages pages(10'000);
  std::size_t refused = 0;
  for (std::size_t trial = 0; trial < 600; ++trial) {
    const bool fastq = trial % 2 == 0;
    auto [bytes, records] = sequence_file(random, fastq);
    ASSERT_EQ(parsed_in_chunks(bytes, fastq, bytes.size()),
              std::pair(records, std::string("0 0 0")))
        << "trial " << trial;
    // Half of the flaws lie beside a line end.
    std::size_t at = random() % bytes.size();
    if (random() % 2 == 0) at = bytes.find('\n', at) + random() % 2;
    bytes.replace(at, random() % 2, random_text(random, "\n\r @>+;a-_u\x7F", random() % 2));
    const std::string_view file = pages.place(bytes, Edge::back);
    const auto expected = parsed_in_chunks(file, fastq, 1);
    refused += expected.first.empty() ? 1U : 0U;
    ASSERT_EQ(parsed_in_chunks(file, fastq, trial % 4 < 2 ? file.size() : 300 + random() % 999),
              expected)
        << "trial " << trial;
  }
  EXPECT_GT(refused, 30U);
}

}  // namespace
}  // namespace leapfind::test
