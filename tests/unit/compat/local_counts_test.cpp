#include <gtest/gtest.h>
#include <mixtura/formula/local_counts.h>

namespace mixtura {
namespace {

TEST(LocalCounts, AreSmoothedAndCanBeTakenBack) {
  LocalCounts counts(10, 0.25);
  counts.add(320, 4, 8);
  EXPECT_DOUBLE_EQ(counts.share(320, 4, 0.5, 2), (4 + 1) / 10.0);
  EXPECT_DOUBLE_EQ(counts.share(320, 5, 0.5, 2), (2 + 1) / 10.0);
  EXPECT_DOUBLE_EQ(counts.share(900, 4, 0.1, 2), 0.1);
  counts.add(320, 4, -8);
  EXPECT_EQ(counts.total(320), 0);
}

}  // namespace
}  // namespace mixtura
