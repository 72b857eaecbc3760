// What happens to unfinished files when the process is told to stop.
#pragma once

#include <mutex>

namespace mixtura {

/// The file is removed if a signal stops the process. Signals that the program ignores or handles itself are left
/// alone. `path` must stay valid until it is given to keepOnStop.
void removeOnStop(const char* path);
void keepOnStop(const char* path);

/// While one lives, a stop signal to any thread waits. It takes effect when the scope ends.
class UninterruptedScope {
 public:
  UninterruptedScope();
  UninterruptedScope(const UninterruptedScope&) = delete;
  UninterruptedScope& operator=(const UninterruptedScope&) = delete;
  ~UninterruptedScope();

 private:
  std::unique_lock<std::mutex> one_at_a_time_;
};

}  // namespace mixtura
