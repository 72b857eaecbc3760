#include <mixtura/io/columns.h>
#include <support/support.h>

#include <array>
#include <cmath>

namespace mixtura {
namespace {

TEST(TableColumns, GiveTheHeaderAndTheCells) {
  struct Signal {
    std::string name;
    double mz;
    std::size_t scans;
  };
  const TableColumns<Signal> columns{{"name", &Signal::name},
                                     {"mz", &Signal::mz, kAsMass},
                                     {"third", [](auto& signal) { return signal.mz / 3; }, withDecimals(2)},
                                     {"rough", &Signal::mz, withDigits(2)},
                                     {"n_scans", &Signal::scans},
                                     {"seen", [](auto& signal) { return signal.scans > 0; }}};
  const test::ScratchFolder folder;
  OutputFile file(folder.path("out.tsv"));
  writeTable(columns, std::vector<Signal>{{"=a", 12.5, 3'000'000}, {"", NAN, 0}}, file);
  OutputFile::commit(std::array{&file});
  EXPECT_EQ(folder.read("out.tsv"),
            "name\tmz\tthird\trough\tn_scans\tseen\n'=a\t12.50000000\t4.17\t12\t3000000\t1\n\t\t\t\t0\t0\n");
}

}  // namespace
}  // namespace mixtura
