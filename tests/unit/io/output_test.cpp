#include <mixtura/io/peak_table_writer.h>
#include <omp.h>
#include <support/support.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <array>
#include <cmath>
#include <csignal>
#include <functional>
#include <thread>

namespace {

/// Sees the calls by which files are put in place. A result other than 0 makes the call fail with that error.
std::function<int(std::string_view call)> watch_commit;

bool isRefused(std::string_view call) {
  const int error_number = watch_commit ? watch_commit(call) : 0;
  if (error_number != 0) errno = error_number;
  return error_number != 0;
}

}  // namespace

// These take the place of the C library's functions in this executable.
extern "C" int fsync(int descriptor) {
  return isRefused("sync") ? -1 : static_cast<int>(syscall(SYS_fsync, descriptor));
}

extern "C" int renameat2(int from_folder, const char* from, int to_folder, const char* to, unsigned flags) noexcept {
  return isRefused("rename") ? -1 : static_cast<int>(syscall(SYS_renameat2, from_folder, from, to_folder, to, flags));
}

namespace mixtura {
namespace {

TEST(OutputFile, LeavesTheEarlierFileUntilItIsCommitted) {
  const test::ScratchFolder folder;
  const std::string target = folder.write("résultat 1.tsv", "earlier");
  writeFile(OutputFile(target), "abandoned");
  EXPECT_EQ(folder.read("résultat 1.tsv"), "earlier");
  {
    OutputFile file(target);
    writeFile(file, "a longer first attempt");
    writeFile(file, "later");
    OutputFile::commit(std::array{&file});
  }
  EXPECT_EQ(folder.read("résultat 1.tsv"), "later");
  EXPECT_EQ(folder.fileCount(), 1);
}

/// Replaces two earlier files, while `watch` sees the calls.
void replaceTwoFiles(const test::ScratchFolder& folder, std::function<int(std::string_view)> watch) {
  OutputFile first(folder.write("a.tsv", "earlier"));
  OutputFile second(folder.write("b.tsv", "earlier"));
  writeFile(first, "later");
  writeFile(second, "later");
  watch_commit = std::move(watch);
  OutputFile::commit(std::array{&first, &second});
}

class Commit : public ::testing::Test {
 protected:
  void TearDown() override { watch_commit = nullptr; }
  test::ScratchFolder folder;
};
using CommitDeathTest = Commit;

TEST_F(Commit, SyncsAllFilesBeforeTheFirstRenameAndTheFolderAfterTheLast) {
  std::vector<std::string_view> calls;
  replaceTwoFiles(folder, [&](std::string_view call) {
    calls.push_back(call);
    return 0;
  });
  EXPECT_EQ(calls, (std::vector<std::string_view>{"sync", "sync", "rename", "rename", "sync"}));
}

TEST_F(Commit, ReplacesNothingWhereTheDiskRefusesTheData) {
  const auto refuse = [](std::string_view) { return ENOSPC; };
  EXPECT_TRUE(test::fails([&] { replaceTwoFiles(folder, refuse); }, Fault::CannotWrite, "No space left"));
  EXPECT_EQ(folder.read("a.tsv") + folder.read("b.tsv"), "earlierearlier");
}

TEST_F(Commit, PutsBackWhatItReplacedWhereALaterRenameFails) {
  for (const bool can_exchange : {true, false}) {
    {
      OutputFile replacing(folder.write("old.tsv", "earlier"));
      OutputFile created(folder.path("new.tsv"));
      OutputFile lost(folder.path("lost.tsv"));
      writeFile(replacing, "later");
      watch_commit = [&](std::string_view call) {
        if (call == "rename") std::filesystem::remove(lost.path());
        return can_exchange ? 0 : EINVAL;
      };
      EXPECT_TRUE(test::fails([&] { OutputFile::commit(std::array{&replacing, &created, &lost}); }, Fault::CannotWrite,
                              "lost.tsv"));
    }
    EXPECT_EQ(folder.read("old.tsv"), "earlier");
    EXPECT_EQ(folder.fileCount(), 1);
  }
}

TEST_F(CommitDeathTest, FinishesItsRenamesWhereAnotherThreadGetsTheStopSignal) {
  const auto stop_between_renames = [renames = 0](std::string_view call) mutable {
    if (call != "rename" || ++renames != 2) return 0;
    std::thread([] {
      sigset_t none;
      sigemptyset(&none);
      pthread_sigmask(SIG_SETMASK, &none, nullptr);
      std::raise(SIGTERM);
    }).join();
    return 0;
  };
  EXPECT_EXIT(replaceTwoFiles(folder, stop_between_renames), ::testing::KilledBySignal(SIGTERM), "");
  EXPECT_EQ(folder.read("a.tsv") + folder.read("b.tsv"), "laterlater");
  EXPECT_EQ(folder.fileCount(), 2);
}

TEST(OutputFile, WritesThroughASymbolicLink) {
  const test::ScratchFolder folder;
  std::filesystem::create_symlink("real.tsv", folder.path("link.tsv"));
  OutputFile file(folder.path("link.tsv"));
  writeFile(file, "rows");
  OutputFile::commit(std::array{&file});
  EXPECT_EQ(folder.read("real.tsv"), "rows");
  EXPECT_TRUE(sameFile(folder.path("link.tsv"), folder.path("./real.tsv")));
}

TEST(OutputFile, RefusesAFolderAndAMissingFolder) {
  const test::ScratchFolder folder;
  EXPECT_TRUE(test::fails([&] { OutputFile file(folder.path(".")); }, Fault::CannotWrite, "directory"));
  EXPECT_TRUE(test::fails([&] { OutputFile file(folder.path("no/out.tsv")); }, Fault::CannotWrite, "no/out.tsv"));
}

TEST(OutputFileDeathTest, IsRemovedWhenTheProcessIsStopped) {
  const test::ScratchFolder folder;
  const auto stop_while_writing = [&] {
    const OutputFile file(folder.path("out.tsv"));
    writeFile(file, "half");
    std::raise(SIGTERM);
  };
  EXPECT_EXIT(stop_while_writing(), ::testing::KilledBySignal(SIGTERM), "");
  EXPECT_EQ(folder.fileCount(), 0);
}

TEST(RowBuffer, FormatsNumbers) {
  RowBuffer row;
  row.mass(200.5).mass(199.999999999).rounded(-0.25, 4).rounded(-0.00004, 4).rounded(2.99996, 4).rounded(0.0504, 3);
  row.number(6429624506).number(0.1).number(NAN).significant(1.23456789e-9, 3).rounded(1e300, 2).integer(-3).endRow();
  EXPECT_EQ(row.view(), "200.50000000\t200.00000000\t-0.25\t0\t3\t0.05\t6429624506\t0.1\t\t1.23e-09\t1e+300\t-3\n");
}

TEST(RowBuffer, KeepsTextAsText) {
  RowBuffer row;
  row.text("=1+1").text("'=x").text("-5.5").text("-").text("@a\tb").text("5\" disc").text("[M-H]-").endRow();
  EXPECT_EQ(row.view(), "'=1+1\t''=x\t-5.5\t-\t\"'@a\tb\"\t\"5\"\" disc\"\t[M-H]-\n");
}

TEST(TableWriter, KeepsTheOrderOfRowsFormattedOrWrittenInParallel) {
  omp_set_num_threads(3);
  const test::ScratchFolder folder;
  OutputFile file(folder.path("out.tsv"));
  TableWriter writer(file, {"n"});
  writer.rows(10'000, [](std::size_t i, RowBuffer& row) { row.integer(static_cast<long>(i)).endRow(); });
  for (int i = 10'000; i < 400'000; ++i) writer.row().integer(i).endRow();
  writer.close();
  OutputFile::commit(std::array{&file});
  std::string expected = "n\n";
  for (int i = 0; i < 400'000; ++i) expected += std::to_string(i) + "\n";
  EXPECT_TRUE(folder.read("out.tsv") == expected);
}

TEST(PeakColumns, RenamesPassedThroughColumnsThatClash) {
  PeakTable peaks;
  peaks.extra = {TextColumn("formula"), TextColumn("note")};
  EXPECT_EQ(PeakColumns(peaks, {"formula"}).header(),
            (std::vector<std::string>{"sample", "peak_id", "mz", "intensity", "input_formula", "note", "formula"}));
}

}  // namespace
}  // namespace mixtura
