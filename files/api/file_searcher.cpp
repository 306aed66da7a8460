#include <leapfind/files.hpp>

#include <fmt/format.h>

#include "compile/access.hpp"
#include "compile/rewrite.hpp"
#include "core/once.hpp"
#include "files/api/file_options.hpp"
#include "files/records/first_records.hpp"
#include "files/records/sequence_search.hpp"
#include "files/unpack/unpack.hpp"
#include "files/warnings/warnings.hpp"

namespace leapfind {

using files::EncodedSearch;
using files::Encoding;
using files::File;
using files::RecordLayout;

// Decides how each file is read, and keeps a search that suits each way.
class FileSearcher::State {
 public:
  State(const MatchSearch& search, FileOptions options)
      : given_(search),
        problem_(detail::Access::engine(given_).problem()),
        outline_(problem_.outline()),
        options_(files::checked_options(std::move(options), problem_, outline_)),
        is_raw_(options_.encoding == "raw"),
        recognises_records_(!is_raw_ && !options_.wide && !files::has_range(options_) &&
                            problem_.rules().words == nullptr &&
                            files::seeks_nucleotides(problem_, outline_)) {
    if (options_.warnings) checks_.emplace(problem_, outline_);
    // Whatever is wrong with the arguments is said once, before any file is read.
    const Variant& unmarked = variant_for({});
    if (options_.wide && unmarked.encoding->unit() == 1)
      throw std::invalid_argument(options_.name_option("wide", "") +
                                  " takes UTF-16 or UTF-32, not " + unmarked.encoding->name());
    if (unmarked.encoding != nullptr && !needs_records()) search_for(unmarked, {});
  }

  FileResult search(File& file, const FileSink& sink,
                    const std::function<void(std::uint64_t)>& on_progress) const {
    unpack_if_wanted(file);
    const Reading reading = reading_of(file);
    if (reading.records && (options_.replace || options_.line_numbers))
      throw InputError(
          file.name(),
          fmt::format("it has FASTA or FASTQ records, which {} does not take; add {} to read it as "
                      "plain text",
                      options_.name_option(options_.replace ? "replace" : "line_numbers", ""),
                      options_.name_option("encoding", "raw")));
    const files::FileJob job{file,
                             given_,
                             reading.search,
                             outline_,
                             options_,
                             reading.records,
                             drops_own_overlaps(reading.records.has_value()),
                             checks_ ? checks_->witness() : nullptr,
                             sink,
                             on_progress};
    const files::Findings findings = files::search(job);
    return {findings.given, checks_ ? checks_->run(job, findings) : std::vector<Warning>(),
            findings.tied_records};
  }

  MatchSearch search_for(File& file) const {
    unpack_if_wanted(file);
    return reading_of(file).search.search;
  }

 private:
  // For the files that have one byte-order mark, or none.
  struct Variant {
    std::shared_ptr<const Encoding> encoding;  // null if the bytes are taken as they are
    detail::Lazy<EncodedSearch> plain{};
    detail::Lazy<EncodedSearch> nucleotides{};
    detail::Lazy<EncodedSearch> protein{};
  };
  struct Reading {
    const EncodedSearch& search;
    std::optional<RecordLayout> records;
  };

  bool needs_records() const { return options_.format != FileFormat::automatic; }

  void unpack_if_wanted(File& file) const {
    const bool is_asked = options_.decompress || needs_records();
    if (!is_asked && (is_raw_ || options_.wide)) return;
    // Shards that were sized from the packed file would lose the matches beyond its size.
    if (const auto packing =
            !is_asked && files::has_range(options_) ? compression_to_undo(file) : std::nullopt) {
      throw InputError(file.name(),
                       fmt::format("it is compressed with {}; add {} for a range of its contents, "
                                   "or {} for one of its own bytes",
                                   packing->name, options_.name_option("decompress", ""),
                                   options_.name_option("encoding", "raw")));
    }
    unpack(file);
  }

  Reading reading_of(File& file) const {
    try {
      const Variant& variant =
          variant_for(is_raw_ || options_.wide ? std::nullopt : files::byte_order_mark_of(file));
      const std::optional<RecordLayout> records = records_in(file, variant.encoding.get());
      return {search_for(variant, records), records};
    } catch (const std::logic_error& error) {
      throw InputError(file.name(), error.what());
    }
  }

  // A mark chooses the encoding, or settles the byte order of one that is named.
  const Variant& variant_for(std::optional<std::size_t> mark) const {
    return variants_[mark ? *mark + 1 : 0].get([&] {
      std::string name = is_raw_ ? "" : options_.encoding;
      if (name.empty() && options_.wide) name = "UTF-16LE";
      if (name.empty() && mark) name = files::byte_order_marks[*mark].encoding;
      const std::string_view head = mark ? files::byte_order_marks[*mark].bytes : "";
      return Variant{name.empty() ? nullptr : std::make_shared<const Encoding>(name, head)};
    });
  }

  std::optional<RecordLayout> records_in(File& file, const Encoding* encoding) const {
    if (!needs_records()) {
      const bool may_be_records = recognises_records_ && !file.head().empty() &&
                                  (encoding != nullptr || files::may_begin_records(file.head()[0]));
      if (!may_be_records) return {};
    }
    std::size_t passed = 0;
    const files::FirstRecords first = files::first_records(
        [&] {
          constexpr std::size_t piece_size = 256;
          file.wait_for_head(passed + piece_size);
          const std::string_view piece = file.head().substr(passed, piece_size);
          passed += piece.size();
          return encoding != nullptr ? encoding->decode(piece) : std::string(piece);
        },
        needs_records());
    if (!needs_records() && !first.is_evident) return {};
    refuse_unreadable_records(file, encoding);

    const bool is_named =
        options_.format == FileFormat::fasta || options_.format == FileFormat::fastq;
    const files::LetterFolding wanted{.to_capitals = !is_raw_ && !options_.case_sensitive,
                                      .u_to_t = !is_raw_ && !first.is_protein};
    const bool names_digits = !(outline_.named_bytes & detail::ByteSet::range('0', '9')).empty();
    return RecordLayout{is_named ? options_.format : first.format,
                        first.is_protein,
                        {names_digits, files::folding_for(outline_, wanted)}};
  }

  void refuse_unreadable_records(const File& file, const Encoding* encoding) const {
    if (const auto packing = likely_compression_of(file))
      throw InputError(file.name(), unpacking_advice(*packing));
    if (const auto name =
            encoding == nullptr ? files::unmarked_encoding(file.seen()) : std::nullopt)
      throw InputError(file.name(), fmt::format("it looks like {}; try {}", *name,
                                                options_.name_option("encoding", *name)));
    if (encoding != nullptr && !encoding->is_utf8() && options_.select != Select::matches)
      throw InputError(file.name(), options_.name_option("select", "") +
                                        " takes FASTA and FASTQ only in ASCII or UTF-8, not " +
                                        encoding->name() + "; convert it with iconv");
  }

  // Whether each pattern is to have the matches that it would have alone.
  bool keeps_patterns_apart(bool has_records) const {
    const detail::MatchRules& rules = problem_.rules();
    return options_.each_alone || (rules.kind_is_default && (has_records || rules.always_overlap));
  }

  // With one pattern, each strand is searched on its own anyway. Which lines or records have a
  // match does not depend on the kind.
  bool needs_overlapping_kind(bool has_records) const {
    const bool several = outline_.patterns > (problem_.rules().two_strands ? 2 : 1);
    return several && !options_.replace &&
           (options_.best || options_.which || (options_.every_pattern && has_records) ||
            (keeps_patterns_apart(has_records) && options_.select == Select::matches));
  }

  bool drops_own_overlaps(bool has_records) const {
    return keeps_patterns_apart(has_records) && options_.overlap == Overlap::no &&
           !outline_.has_edits &&
           (problem_.rules().always_overlap || needs_overlapping_kind(has_records));
  }

  const EncodedSearch& search_for(const Variant& variant,
                                  const std::optional<RecordLayout>& records) const {
    const auto& slot =
        records ? (records->is_protein ? variant.protein : variant.nucleotides) : variant.plain;
    return slot.get([&] {
      std::optional<MatchKind> kind;
      if (needs_overlapping_kind(records.has_value())) kind = MatchKind::overlapping;
      MatchSearch search = options_.replace ? detail::for_replacing(given_) : given_;
      if (records) search = files::search_of_folded(given_, records->symbols.folding, kind);
      if (!records && kind) search = detail::rewritten(given_, {.kind = kind});
      return variant.encoding != nullptr
                 ? files::search_in(variant.encoding, search, options_, records.has_value())
                 : EncodedSearch{nullptr, nullptr, search};
    });
  }

  const MatchSearch given_;
  const detail::Problem& problem_;
  const detail::Outline outline_;
  const FileOptions options_;
  const bool is_raw_;
  const bool recognises_records_;
  std::optional<files::Checks> checks_;
  std::array<detail::Lazy<Variant>, 1 + files::byte_order_marks.size()> variants_;
};

std::size_t FileMatch::differences() const noexcept {
  return problem != nullptr ? problem->differences(pattern, detail::Text(bytes)) : 0;
}

std::string FileMatch::cigar() const {
  return problem != nullptr ? problem->cigar(pattern, detail::Text(bytes)) : "";
}

FileSearcher::FileSearcher(const MatchSearch& search, FileOptions options)
    : state_(std::make_shared<const State>(search, std::move(options))) {}

FileResult FileSearcher::search(InputFile& file, const FileSink& sink,
                                const std::function<void(std::uint64_t)>& on_progress) const {
  return state_->search(*file.file_, sink, on_progress);
}

MatchSearch FileSearcher::search_for(InputFile& file) const {
  return state_->search_for(*file.file_);
}

FileResult search_file(const MatchSearch& search, const std::filesystem::path& path,
                       const FileOptions& options, const FileSink& sink) {
  const FileSearcher searcher(search, options);
  InputFile file(from_path(path));
  return searcher.search(file, sink);
}

FileResult count_file(const MatchSearch& search, const std::filesystem::path& path,
                      const FileOptions& options) {
  FileOptions counting = options;
  counting.wanted = Wanted::count;
  return search_file(search, path, counting, {});
}

}  // namespace leapfind
