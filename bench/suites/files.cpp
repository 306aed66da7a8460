// The command on cached files, against ripgrep and ugrep.

#include <fmt/format.h>
#include <sys/mman.h>

#include <cstdio>
#include <fstream>

#include "cli/input/file.hpp"
#include "field.hpp"

namespace leapfind::bench {
namespace {

// Copies of a text in a file, which goes when this does.
class BigFile {
 public:
  BigFile(const Settings& settings, std::string_view text, size_t copies)
      : path_(settings.out / fmt::format("{}-copies", copies)) {
    std::ofstream file(path_, std::ios::binary);
    for (size_t i = 0; i < copies; ++i) file << text;
    if (!file.flush()) throw std::runtime_error("cannot write " + path_.native());
    fsync(autotune::Descriptor(path_, O_RDONLY)
              .get());  // or writing it back would disturb the timing
  }
  BigFile(const BigFile&) = delete;
  BigFile& operator=(const BigFile&) = delete;
  ~BigFile() { unlink(path_.c_str()); }

  const std::string& path() const { return path_.native(); }

 private:
  std::filesystem::path path_;
};

std::string shell_word(std::string_view text) {
  std::string word = "'";
  for (const char letter : text) word += letter == '\'' ? "'\\''" : std::string(1, letter);
  return word + "'";
}

// The last number that a command prints.
size_t number_from(const std::string& command) {
  std::FILE* const output = popen(command.c_str(), "r");
  size_t number = 0;
  while (output != nullptr && std::fscanf(output, "%zu", &number) == 1) {
  }
  if (output != nullptr) pclose(output);
  return number;
}

bool is_installed(const std::string& program) {
  return number_from("command -v " + program + " >/dev/null && echo 1") == 1;
}

size_t lines_with(std::string_view text, std::string_view pattern) {
  size_t lines = 0;
  for (size_t at = text.find(pattern); at != npos; at = text.find(pattern, text.find('\n', at)))
    ++lines;
  return lines;
}

// Counts the matches within pieces of the file, which are either read or mapped.
size_t count_in_pieces(const std::string& path, const Searcher& searcher, bool mapped) {
  const input::File file(path);
  std::string buffer(mapped ? 8 << 20 : 256 << 10, '\0');
  size_t count = 0;
  for (std::uint64_t at = 0; at < *file.size(); at += buffer.size()) {
    const size_t size = std::min<size_t>(buffer.size(), *file.size() - at);
    if (!mapped) {
      count += searcher.count({buffer.data(), file.read_at(at, input::writable_bytes(buffer))});
      continue;
    }
    void* const piece =
        mmap(nullptr, size, PROT_READ, MAP_SHARED, file.descriptor(), static_cast<off_t>(at));
    count += searcher.count({static_cast<const char*>(piece), size});
    munmap(piece, size);
  }
  return count;
}

struct Corpus {
  const Settings& settings;
  std::string text = settings.text("english").text + "\n";
  size_t copies = 1'000'000'000 / text.size();
  std::map<size_t, BigFile> files{};

  const std::string& file(size_t gigabytes) {
    return files.try_emplace(gigabytes, settings, text, gigabytes * copies).first->second.path();
  }

  std::string command(const std::string& program, const std::string& pattern,
                      size_t gigabytes = 1) {
    return fmt::format("{} -- {} {} 2>&1", program, shell_word(pattern),
                       shell_word(file(gigabytes)));
  }

  // Of this length, and within a line.
  std::vector<std::string> patterns(size_t m) const {
    std::vector<std::string> cut = cut_patterns(text, m, 100, settings.seed);
    std::erase_if(cut, [](const std::string& it) {
      return it.find_first_of(std::string_view("\n\0", 2)) != npos;
    });
    cut.resize(3, "none");
    return cut;
  }

  Contender contender(const std::string& name, const std::string& program, size_t m,
                      bool counts_lines, size_t gigabytes = 1) {
    std::vector<std::string> commands;
    std::vector<size_t> expected;
    for (const std::string& pattern : patterns(m)) {
      commands.push_back(command(program, pattern, gigabytes));
      expected.push_back(
          gigabytes * copies *
          (counts_lines ? lines_with(text, pattern) : Field(text, {pattern}).expected().front()));
    }
    return {name, [commands](size_t trial) { return number_from(commands[trial]); }, expected};
  }
};

const std::string leapfind_count = shell_word(LEAPFIND_COMMAND) + " find -c --overlap";

}  // namespace

Report files_suite(const Settings& settings) {
  const auto corpus = std::make_shared<Corpus>(Corpus{settings});
  const auto sheet = std::make_shared<Sheet>("files");
  for (const size_t m : {4U, 8U, 16U, 32U}) {
    sheet->add("1 GB", std::to_string(m), [=] {
      Contest contest{corpus->copies * corpus->text.size(),
                      3,
                      {corpus->contender("leapfind", leapfind_count, m, false),
                       corpus->contender("-j1", leapfind_count + " -j1", m, false)},
                      3};
      for (const std::string peer : {"rg", "ugrep"}) {
        if (is_installed(peer))
          contest.contenders.push_back(corpus->contender(peer, peer + " -a -F -c", m, true));
      }
      for (const bool mapped : {false, true}) {
        const auto run = [=, patterns = corpus->patterns(m)](size_t trial) {
          return count_in_pieces(corpus->file(1), Searcher(patterns[trial]), mapped);
        };
        contest.contenders.push_back({mapped ? "mmap" : "pread", run});
      }
      return contest;
    });
  }
  return [=, &settings] {
    const auto over_peers = [](const char* name) {
      return [=](const Cell& cell) { return cell[name] / std::fmax(cell["rg"], cell["ugrep"]); };
    };
    settings.show("files: find -c, m = 4 to 32 (a peer that is not installed is skipped)",
                  sheet->summary({{"over the faster of rg and ugrep", over_peers("leapfind")},
                                  {"the same with -j1", over_peers("-j1")},
                                  {"leapfind, GB/s", speed_of("leapfind")},
                                  {"rg, GB/s", speed_of("rg")},
                                  {"ugrep, GB/s", speed_of("ugrep")},
                                  {"pread over mmap", ratio_of("pread", "mmap")}}));
  };
}

Report scale_suite(const Settings& settings) {
  const auto corpus = std::make_shared<Corpus>(Corpus{settings});
  const auto sheet = std::make_shared<Sheet>("scale");
  sheet->add("find -c", "8", [=] {
    return Contest{1,
                   3,
                   {corpus->contender("10", leapfind_count, 8, false, 10),
                    corpus->contender("1", leapfind_count, 8, false)}};
  });
  return [=, &settings] {
    const auto memory_at = [&](size_t gigabytes) {
      return [&, gigabytes](const Cell& /*cell*/) {
        const std::string command = corpus->command("env time -f %M " + leapfind_count,
                                                    corpus->patterns(8).front(), gigabytes);
        return static_cast<double>(number_from(command)) / 1024;
      };
    };
    settings.show("scale: 10 GB against 1 GB", sheet->list("command", "m",
                                                           {{"times as long", ratio_of("1", "10")},
                                                            {"MiB at 1 GB", memory_at(1)},
                                                            {"MiB at 10 GB", memory_at(10)}}));
  };
}

}  // namespace leapfind::bench
