// The command line. This is the only file that includes CLI11, which is slow to compile.

#include <CLI/CLI.hpp>

#include <set>

#include <leapfind/leapfind.hpp>
#include <leapfind/report.hpp>

#include "cli/commands.hpp"
#include "cli/operands.hpp"
#include "cli/platform/system.hpp"
#include "cli/terminal.hpp"

namespace leapfind::cli {
namespace {

constexpr const char* examples = R"(Examples:
  leapfind find needle notes.txt            the byte offset of each match
  leapfind find -c -i error *.log           a count for each file, ignoring case
  leapfind find -i école notes.txt          in any case and any normal form
  leapfind find -x '48 8D ?? E8' a.out      a signature in hex
  leapfind find -w -f list book             many patterns, as whole words
  leapfind find --fasta --iupac -k2 --both-strands GTGYCAGCMGCCGCGGTAA genome.fa
  leapfind find --fastq --edits 2 --select -v AGATCGGAAGAGC reads.fq.gz
  leapfind where --lt 0100 digits.txt       four digits in a row below 100
  leapfind explain needle notes.txt         the plan, why, and its speed
  leapfind tune -f list sample.txt          tune that very search for this CPU
  leapfind compare a.json b.json --html cpus.html

Exit codes: 0 found, 1 not found, 2 error. 'leapfind COMMAND --help' lists a command's options.)";

// For the options whose absence differs from an empty value.
CLI::Option* add_optional(CLI::App& app, const std::string& name, std::optional<std::string>& value,
                          const std::string& type, const std::string& help) {
  return app
      .add_option_function<std::string>(
          name, [&value](const std::string& text) { value = text; }, help)
      ->type_name(type);
}

// The values are taken as they come, since CLI11 would read "[a,b]" or "{}" as a list.
void add_repeated(CLI::App& app, const std::string& name, std::vector<std::string>& values,
                  const std::string& type, const std::string& help) {
  app.add_option(name, help)
      ->type_name(type)
      ->take_all()
      ->each([&values](const std::string& value) { values.push_back(value); });
}

// Removes and returns the operands, if the words start with a command that takes any.
// `given` gets each option as it was spelt.
std::vector<std::string> operands_in(const CLI::App& app, std::vector<std::string>& words,
                                     std::set<std::string>& given) {
  const auto named = app.get_subcommands(
      [&](const CLI::App* one) { return !words.empty() && one->get_name() == words[0]; });
  if (named.empty() ||
      named[0]->get_options([](const CLI::Option* one) { return one->get_positional(); }).empty())
    return {};
  return take_operands(words, [&](const std::string& name) {
    given.insert(name);
    const CLI::Option* option = named[0]->get_option_no_throw(name);
    return option == nullptr ? std::nullopt : std::optional(option->get_items_expected_min());
  });
}

// For the help alone: `take_operands` collects them.
void describe_operands(CLI::App& app, const std::string& name, const std::string& help) {
  app.add_option(name, help)->type_name("");
}

void add_plan_options(CLI::App& app, PlanArguments& plan) {
  app.add_option("--kernel", plan.kernel, "Force a plan: name[:key=value,...][@target]")
      ->type_name("PLAN");
  add_optional(app, "--profile", plan.profile, "FILE", "Plan with this profile, or with 'none'");
}

void add_pattern_options(CLI::App& app, PatternArguments& pattern) {
  app.add_flag("-i,--ignore-case", pattern.ignore_case, "Ignore the case of letters");
  app.add_flag("-x,--hex", pattern.hex, "Patterns are in hex, and may have wildcards and jumps");
  app.add_flag("--iupac", pattern.iupac, "Patterns are nucleotide codes")->excludes("--hex");
  app.add_flag("--classes", pattern.classes, "Patterns have classes, such as \\d{4}-[01]")
      ->excludes("--hex", "--iupac");
  add_optional(app, "-k,--mismatches", pattern.mismatches, "K", "Allow K characters to differ");
  add_optional(app, "--edits", pattern.edits, "K",
               "Allow K substitutions, insertions and deletions");
  app.add_flag("--both-strands", pattern.both_strands, "Also seek the reverse complement");
  app.add_flag("-u,--unicode", pattern.unicode, "Search as Unicode even if the patterns are ASCII")
      ->excludes("--hex", "--iupac", "--classes", "--mismatches", "--both-strands");
  app.add_flag("--ignore-accents", pattern.ignore_accents, "Take é, è and e to be the same")
      ->excludes("--hex", "--iupac", "--classes", "--mismatches", "--edits", "--both-strands");
  add_repeated(app, "-e,--pattern", pattern.expressions, "PATTERN", "One of several patterns");
  add_repeated(app, "-f,--patterns", pattern.lists, "FILE",
               "Patterns, one a line, in FASTA or as a table");
  app.add_flag("--leftmost-first", pattern.leftmost_first,
               "At one offset, prefer the first pattern to the longest");
  add_optional(app, "--pattern-file", pattern.pattern_file, "FILE",
               "Take this whole file as the pattern, in place of PATTERN")
      ->excludes("--pattern", "--patterns");
}

// How the input is read, where that changes what the patterns mean.
void add_reading_options(CLI::App& app, SearchArguments& search) {
  app.add_flag("--overlap", search.overlap, "Include matches that start inside another");
  app.add_flag("--fasta", search.fasta, "Search each record's sequence across its lines");
  app.add_flag("--fastq", search.fastq, "Search each read's sequence")->excludes("--fasta");
  app.add_flag_callback(
      "--raw", [&search] { search.encoding = "raw"; }, "Search the bytes as they stand");
  add_optional(app, "--encoding", search.encoding, "NAME", "The files' encoding")
      ->excludes("--raw");
  app.add_flag("-s,--case-sensitive", search.case_sensitive, "Make case matter in records");
  app.add_flag("--ignore-space", search.ignore_space, "Match across white space");
}

// Where in a text a match may lie. The pattern and reading options have been added.
void add_place_options(CLI::App& app, PatternArguments& pattern, SearchArguments& search) {
  app.add_flag("-w,--word", search.whole_words, "Only matches that are whole words")
      ->excludes("--fasta", "--fastq", "--ignore-space");
  add_optional(app, "--within", pattern.within, "START:END",
               "Only matches that lie there, in each record or selected line");
  app.add_flag("--whole-line", pattern.whole_line, "With --select, the match is all of the line");
  app.add_flag("--wide", pattern.wide, "The pattern in UTF-16LE or --encoding, at any offset")
      ->excludes("--hex", "--iupac", "--classes", "--mismatches", "--fasta", "--fastq",
                 "--ignore-space", "--edits", "--within");
  app.get_option("--leftmost-first")->excludes("--overlap");
  for (const char* name : {"--unicode", "--ignore-accents"})
    app.get_option(name)->excludes("--fasta", "--fastq");
}

void add_search_options(CLI::App& app, SearchArguments& search) {
  app.set_help_flag("--help", "Print this help message and exit");
  app.add_flag("-h,--no-filename", search.no_paths, "Print no paths before the matches");
  CLI::Option* count = app.add_flag("-c,--count", search.count, "Print the number of matches");
  CLI::Option* first =
      app.add_flag("--first", search.first, "Print the first match only")->excludes(count);
  app.add_flag("--last", search.last, "Print the last match only")
      ->excludes(count)
      ->excludes(first);
  app.add_flag("--show", search.show, "Add each match's line number and surroundings")
      ->excludes(count);
  app.add_flag("-l,--files-with-matches", search.list, "Print only the paths of files that match")
      ->excludes(count);
  app.add_flag("-q,--quiet", search.quiet, "Print nothing, and stop at the first match");
  app.add_flag("--hex-offsets", search.hex_offsets, "Print offsets in hex");
  app.add_flag("--json", search.json, "Print JSON Lines");
  add_reading_options(app, search);
  app.add_flag("-z,--decompress", search.decompress,
               "Unpack the input also for hex, --wide, --raw and --range");
  app.add_flag("-r,--recursive", search.recursive, "Search the files in folders, by default in .");
  app.add_flag("-R,--dereference-recursive", search.follow_links,
               "As -r, and follow symbolic links");
  add_optional(app, "--range", search.range, "START:END",
               "Only matches that start from START and before END")
      ->excludes("--fasta", "--fastq");
  app.add_flag("--best", search.best, "In each record, only the matches of the closest pattern");
  CLI::Option* select =
      app.add_flag("--select", search.select, "Print each line or record that has a match")
          ->excludes("--show", "--json", "--hex-offsets", "--range");
  app.add_flag("-v,--invert", search.invert, "With --select, those that have none")->needs(select);
  app.add_flag("-n,--line-number", search.line_numbers, "With --select, each line's number too");
  add_optional(app, "--replace", search.replace, "TEXT", "Print the input with each match replaced")
      ->excludes("--count", "--first", "--last", "--overlap", "--show", "--files-with-matches",
                 "--quiet", "--json", "--hex-offsets");
  app.add_flag("--no-hints", search.no_hints, "Give no warnings about a file's format");
  app.add_option("-j,--threads", search.threads, "The threads to use; by default, or with 0, all")
      ->type_name("N");
}

void add_find_options(CLI::App& app, PatternArguments& pattern, SearchArguments& search) {
  add_search_options(app, search);
  add_pattern_options(app, pattern);
  add_plan_options(app, pattern.plan);
  add_place_options(app, pattern, search);
  app.add_flag("--count-each", search.count_each, "Print each pattern's number of matches")
      ->excludes("--count", "--first", "--last", "--show", "--files-with-matches", "--select",
                 "--replace");
  app.add_flag("--which", search.which, "Print each pattern that occurs in a file or record, once")
      ->excludes("--count", "--count-each", "--first", "--last", "--show", "--files-with-matches",
                 "--hex-offsets", "--leftmost-first");
  app.add_flag("--all", search.every_pattern, "With --select, those that have every pattern")
      ->needs("--select");
  app.add_flag("--bed", search.bed, "Print BED6, for FASTA or FASTQ")
      ->excludes("--count", "--count-each", "--show", "--files-with-matches", "--json",
                 "--hex-offsets", "--select", "--which");
  app.get_option("--wide")->excludes("--select");
  app.get_option("--whole-line")->needs("--select");
}

void add_conditions(CLI::App& app, WhereArguments& where) {
  std::vector<CLI::Option*> conditions;
  const auto add_condition = [&](const std::string& name, const std::string& type,
                                 const std::string& help) {
    CLI::Option* option =
        app.add_option(name, help)->type_name(type)->each([&where, name](const std::string& value) {
          where.condition = name;
          where.values.push_back(value);
        });
    for (CLI::Option* other : conditions) option->excludes(other);
    return conditions.emplace_back(option);
  };
  add_condition("--lt", "VALUE", "Below VALUE, whose length is the width");
  add_condition("--le", "VALUE", "At most VALUE");
  add_condition("--gt", "VALUE", "Above VALUE");
  add_condition("--ge", "VALUE", "At least VALUE");
  add_condition("--eq", "VALUE", "Equal to VALUE");
  add_condition("--ne", "VALUE", "Other than VALUE");
  add_condition("--between", "LOW HIGH", "From LOW to HIGH, both included")->type_size(2);
  CLI::Option* multiple = add_condition("--multiple-of", "K", "A multiple of K, which is decimal");
  multiple->needs(app.add_option("--width", where.width, "The symbols in a window")
                      ->type_name("M")
                      ->needs(multiple));
  app.add_option("--remainder", where.remainder, "A multiple of K, plus R")
      ->type_name("R")
      ->needs(multiple);
  app.add_option("--alphabet", where.alphabet,
                 "digits (the default), binary, hex, dna, bytes, or the symbols in order")
      ->type_name("SYMBOLS");
}

void add_where_options(CLI::App& app, WhereArguments& where) {
  add_conditions(app, where);
  app.add_flag("-i,--ignore-case", where.ignore_case, "Treat A-Z and a-z as equal");
  app.add_flag("-x,--hex", where.hex, "VALUE, LOW and HIGH are bytes in hex");
  add_plan_options(app, where.plan);
}

// CLI11 would list, for each option, every other that it excludes.
class BriefFormatter : public CLI::Formatter {
 public:
  std::string make_option_opts(const CLI::Option* option) const override {
    return option->get_items_expected_max() == 0 ? "" : " " + option->get_type_name();
  }
};

void add_tune_options(CLI::App& app, TuneArguments& tune) {
  describe_operands(app, "SAMPLE", "Texts like yours; by default, generated ones");
  add_optional(app, "-o,--output", tune.output, "FILE", "The profile to write or add to");
  app.add_option("--budget", tune.budget, "The most time to take: 3 for one search, else 10")
      ->type_name("SECONDS");
  app.add_option("--kernels", tune.kernels, "The kernels that may compete")
      ->type_name("A,B")
      ->delimiter(',')
      ->allow_extra_args(false);
  app.add_option("--call-size", tune.call_sizes,
                 "The bytes that one call searches, as 200,4K,1M, or lines")
      ->transform([](std::string size) {
        if (size == "lines") return std::to_string(autotune::each_line);
        const std::string fault = CLI::AsSizeValue(false)(size);
        return fault.empty() ? size : throw CLI::ValidationError(fault);
      })
      ->type_name("A,B")
      ->delimiter(',')
      ->allow_extra_args(false);
  app.add_flag("--dry-run", tune.dry_run, "Show the result without writing it");
  app.add_flag("-v,--verbose", tune.verbose, "Also list the plan for every workload");
}

int run(std::vector<std::string> words) {
  CLI::App app("Pattern search, tuned for this CPU.", "leapfind");
  app.set_version_flag("--version", "leapfind " + std::string(version()));
  app.require_subcommand(0, 1);
  app.formatter(std::make_shared<BriefFormatter>());

  PatternArguments pattern;
  SearchArguments search;
  WhereArguments where;
  TuneArguments tune;
  std::vector<std::string> operands;
  bool json = false;
  std::function<int()> chosen;
  const auto add_command = [&](const char* name, const char* help,
                               const std::function<int()>& action) -> CLI::App& {
    return *app.add_subcommand(name, help)->callback([&chosen, action] { chosen = action; });
  };

  CLI::App& find = add_command("find", "Print the offsets of a pattern, or of several",
                               [&] { return run_find(pattern, search); });
  describe_operands(find, "PATTERN_AND_FILES",
                    "PATTERN, then each FILE; none, or -, is standard input");
  add_find_options(find, pattern, search);

  CLI::App& windows = add_command(
      "where", "Print the offsets of windows that, read as numbers, satisfy a condition",
      [&] { return run_where(where, search, operands); });
  describe_operands(windows, "FILES", "None, or -, is standard input");
  add_where_options(windows, where);
  add_search_options(windows, search);

  // `tune` and `explain` take either patterns or a condition.
  const auto take_condition = [&] {
    if (pattern.from_options() || pattern.mismatches || pattern.edits || pattern.iupac ||
        pattern.classes || pattern.both_strands || pattern.unicode || pattern.ignore_accents)
      throw std::invalid_argument("give a pattern or a condition, not both");
    where.ignore_case = pattern.ignore_case;
    where.hex = pattern.hex;
    where.plan = pattern.plan;
  };

  std::vector<CLI::Option*> about_patterns;
  CLI::App& tuning =
      add_command("tune", "Tune a search, or measure this machine; and write the profile", [&] {
        const auto given = std::ranges::find_if(
            about_patterns, [](const CLI::Option* one) { return one->count() > 0; });
        if (!where.condition.empty()) {
          take_condition();
        } else if (given != about_patterns.end() && !pattern.from_options()) {
          throw std::invalid_argument((*given)->get_name() +
                                      " describes patterns; give them with -e or -f");
        }
        return run_tune(tune, pattern, search, where);
      });
  add_pattern_options(tuning, pattern);
  add_reading_options(tuning, search);
  add_place_options(tuning, pattern, search);
  about_patterns = tuning.get_options();
  add_conditions(tuning, where);
  add_tune_options(tuning, tune);

  CompareArguments comparing;
  CLI::App& compare =
      add_command("compare", "Set profiles side by side, or one beside those of other CPUs", [&] {
        comparing.profiles = expand_wildcards(operands);
        return run_compare(comparing);
      });
  describe_operands(compare, "PROFILES", "From any CPUs; ratios are to the first");
  add_optional(compare, "--html", comparing.page, "FILE", "Also write a page of maps and charts");
  compare
      .add_option("--fail-below", comparing.fail_below,
                  "Exit with 1 if the second is slower than this, beyond the noise")
      ->type_name("RATIO");
  compare.add_flag("--json", comparing.json, "Print JSON");

  CLI::App& explain =
      add_command("explain", "Show the plan for a pattern or a condition, and why", [&] {
        if (where.condition.empty()) return run_explain(pattern);
        take_condition();
        return run_explain(where, operands);
      });
  describe_operands(explain, "PATTERN_AND_FILE",
                    "PATTERN, unless a condition is given, and a FILE to try it on");
  add_pattern_options(explain, pattern);
  add_plan_options(explain, pattern.plan);
  add_conditions(explain, where);

  add_command("kernels", "List the kernels and their parameters", [] {
    print(autotune::kernels_text());
    return exit_found;
  });
  add_command("info", "Show the CPU, its targets and caches, and the profile", [&] {
    return run_info(json);
  }).add_flag("--json", json, "Print JSON");
  app.footer(examples);

  std::string commands;
  for (const CLI::App* one : app.get_subcommands({}))
    commands.append(commands.empty() ? "" : ", ").append(one->get_name());
  std::set<std::string> spelt_options;
  try {
    if (!words.empty() && words[0] == "help") {
      words.erase(words.begin());
      words.emplace_back("--help");
    }
    operands = operands_in(app, words, spelt_options);
    app.parse(std::vector(words.rbegin(), words.rend()));
  } catch (const CLI::CallForVersion& request) {
    print(request.what() + std::string("\n"));
    return exit_found;
  } catch (const CLI::Success&) {
    print(app.help());
    return exit_found;
  } catch (const CLI::ParseError& error) {
    const auto given = app.get_subcommands();
    throw std::invalid_argument(
        error.what() + (given.empty() ? "; the commands are " + commands
                                      : "; see 'leapfind " + given[0]->get_name() + " --help'"));
  }
  if (!chosen) throw std::invalid_argument("give a command: " + commands + "; or see --help");
  // As in grep, -h leaves out paths. With nothing to search for, it can only be a call for help.
  const bool has_query =
      find.parsed() ? pattern.from_options() || !operands.empty() : !where.condition.empty();
  if (spelt_options.contains("-h") && !has_query) {
    print(app.help());
    return exit_found;
  }
  if (find.parsed() && search.select && spelt_options.contains("-x"))
    throw std::invalid_argument(
        "-x means hex here, but a whole line in grep; with --select, write --hex if you mean that");
  if (search.line_numbers && !search.select)
    throw std::invalid_argument(
        "-n is grep's; here it goes with --select, and --show prints each match's line number");
  autotune::check_target_cap();
  pattern.positional = operands;
  tune.samples = expand_wildcards(operands);
  return chosen();
}

}  // namespace

int run_command(const std::function<std::vector<std::string>()>& arguments) {
  const auto fail = [](const char* message) {
    try {
      complain(message);
    } catch (const std::exception&) {
      complain(message);  // the output that was in the way has now been dropped
    }
    return exit_error;
  };
  try {
    const int code = run(arguments());
    erase_progress();
    flush_output();
    return code;
  } catch (const OutputClosed&) {
    return exit_found;
  } catch (const std::bad_alloc&) {
    return fail("out of memory");
  } catch (const std::exception& error) {
    return fail(error.what());
  }
}

}  // namespace leapfind::cli
