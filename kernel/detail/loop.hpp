#pragma once

#include <atomic>
#include <exception>

namespace exact4::detail {

/// What the threads of one parallel loop share. Once a step has failed, each poll in the loop's
/// other steps throws too, also within their own loops, so that no thread goes on in vain.
class Loop {
 public:
  /// Lies within the loop whose step this thread is running, if any.
  Loop();

  /// While it lives, this thread works for the given loop, or for none.
  class Step {
   public:
    explicit Step(const Loop* loop);
    Step(const Step&) = delete;
    Step& operator=(const Step&) = delete;
    ~Step();

   private:
    const Loop* saved_;
  };

  static const Loop* current();

  /// Whether a step of this loop, or of one round it, has failed.
  bool is_abandoned() const;
  /// Records the exception that is being handled, unless another came first.
  void fail() noexcept;
  /// For when all steps have ended. Throws unless each has run to its end.
  void finish() const;

 private:
  const Loop* outer_;
  std::atomic<bool> has_failed_ = false;
  std::exception_ptr failure_;
};

/// Whether this thread may be the one that an InterruptScope counts on to poll.
bool must_keep_polling();

}  // namespace exact4::detail
