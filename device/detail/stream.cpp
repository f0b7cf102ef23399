#include <exact4/device/detail/stream.hpp>

#include <algorithm>

#include <exact4/kernel/detail/interrupt_access.hpp>

namespace exact4::detail::gpu {
namespace {

constexpr std::size_t longest_list = std::size_t{1} << 22;
/// About as many threads as a large GPU holds at once.
constexpr std::size_t first_part = std::size_t{1} << 18;
/// A part is to take about this many steps at most, so that a batch can be cancelled, and a
/// display's watchdog stays quiet. The first allows for each item meeting everything.
constexpr Count most_steps = Count{1} << 32;

}  // namespace

void Stream::run(const Job& job, const Launch& launch, const Take& take) {
  if (job.count == 0) return;
  const Driver& driver = Driver::get();
  const std::size_t spare = (driver.free_bytes() + list_.bytes()) / 4;
  // Whoever takes a list may gather a shape for each of its pairs.
  const std::size_t affordable = std::min(longest_list, spare / (sizeof(Found) + 160));
  const std::size_t room =
      std::max(job.most_found, std::min(affordable, job.count * job.most_found));
  const std::size_t longest = std::clamp<std::size_t>(spare / (job.item_bytes + 1), 1,
                                                      std::max<std::size_t>(job.longest, 1));
  const Outbox outbox{list_.with_room(room), room, tally_.with_room(Outbox::tally_size)};

  std::size_t length =
      std::min({first_part, longest, static_cast<std::size_t>(most_steps / job.most_found + 1)});
  for (std::size_t first = 0; first < job.count;) {
    InterruptAccess::poll();
    Findings findings{first, std::min(length, job.count - first), {}};
    driver.zero(outbox.tally, tally_.bytes());
    launch(first, findings.count, outbox);
    const std::vector<Count> tally = download(outbox.tally, Outbox::tally_size);
    if (tally[0] > room) {
      length = std::max<std::size_t>(findings.count / 4, 1);
      continue;
    }
    findings.pairs = download(outbox.pairs, tally[0]);
    for (std::size_t at = 1; at < tally.size(); at += 2) {
      findings.nodes_visited += tally[at];
      findings.pair_tests += tally[at + 1];
    }
    const Count steps = findings.nodes_visited + findings.pair_tests;
    if (steps > most_steps) length = length / 2 + 1;
    if (4 * tally[0] < room && 4 * steps < most_steps) length = std::min(4 * length, longest);
    first += findings.count;
    if (!take(findings)) return;
  }
}

}  // namespace exact4::detail::gpu
