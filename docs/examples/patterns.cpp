// Motifs, sets, Unicode and columns. The comments give what is printed.

#include <array>
#include <iostream>
#include <leapfind/columns.hpp>
#include <leapfind/compile.hpp>
#include <leapfind/unicode.hpp>

int main() {
  const leapfind::MotifSearcher primer(leapfind::Motif::iupac("GGNRYCC"), {.mismatches = 1});
  std::cout << primer.find("ttggtaacctt") << '\n';  // 2

  const leapfind::SetSearcher levels({"WARN", "WARNING", "ERROR"});
  std::cout << levels.find("a WARNING")->pattern << '\n';  // 1

  const leapfind::UnicodeSearcher street("STRASSE", {.ignore_case = true});
  std::cout << street.find("Hauptstraße")->offset << '\n';  // 5

  const leapfind::SetSearcher mixed =
      leapfind::compile({{.text = "ÉCOLE", .ignore_case = leapfind::Folding::simple},
                         {.text = "eleve", .edits = 2, .characters = true}});
  std::cout << mixed.count("élève à l'école") << '\n';  // 2

  const std::array<std::int32_t, 3> offsets = {0, 4, 14};
  std::array<std::int64_t, 2> counts{};
  leapfind::ColumnSearcher(levels).count_per_row({"fineWARN ERROR", offsets}, counts);
  std::cout << counts[1] << '\n';  // 2
}
