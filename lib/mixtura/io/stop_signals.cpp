#include <mixtura/io/stop_signals.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <csignal>

namespace mixtura {
namespace {

constexpr std::array kStopSignals = {SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGPIPE, SIGXCPU};

// A signal mask covers one thread only, so the handler and UninterruptedScope agree through `stop_state`. It has one
// of these values, or the number of the signal that waits.
constexpr int kInterruptible = 0;
constexpr int kUninterrupted = -1;
constexpr int kStopping = -2;
std::atomic<int> stop_state = kInterruptible;

std::array<std::atomic<const char*>, 64> unfinished_paths;
std::mutex scope_mutex;

void removeUnfinishedAndStop(int signal) {
  for (int state = stop_state;;) {
    if (state > 0 || state == kStopping) return;  // an earlier signal ends the process
    if (!stop_state.compare_exchange_weak(state, state == kUninterrupted ? signal : kStopping)) continue;
    if (state == kUninterrupted) return;
    break;
  }
  for (const auto& slot : unfinished_paths) {
    if (const char* path = slot.load()) unlink(path);
  }
  std::signal(signal, SIG_DFL);
  std::raise(signal);
}

void replaceUnfinishedPath(const char* old_path, const char* new_path) {
  for (auto& slot : unfinished_paths) {
    const char* expected = old_path;
    if (slot.compare_exchange_strong(expected, new_path)) return;
  }
}

}  // namespace

void removeOnStop(const char* path) {
  for (const int signal : kStopSignals) {
    struct sigaction current{};
    if (sigaction(signal, nullptr, &current) == 0 && current.sa_handler == SIG_DFL) {
      std::signal(signal, removeUnfinishedAndStop);
    }
  }
  std::signal(SIGXFSZ, SIG_IGN);  // so that a size limit is a failed write
  replaceUnfinishedPath(nullptr, path);
}

void keepOnStop(const char* path) {
  replaceUnfinishedPath(path, nullptr);
}

UninterruptedScope::UninterruptedScope() : one_at_a_time_(scope_mutex) {
  // This fails only while another thread is ending the process.
  for (int state = kInterruptible; !stop_state.compare_exchange_strong(state, kUninterrupted);) {
    state = kInterruptible;
    sleep(1);
  }
}

UninterruptedScope::~UninterruptedScope() {
  if (const int signal = stop_state.exchange(kInterruptible); signal > 0) removeUnfinishedAndStop(signal);
}

}  // namespace mixtura
