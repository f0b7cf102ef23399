#include <exact4/device/detail/stream.hpp>

#include <algorithm>

#include <exact4/kernel/detail/interrupt_access.hpp>

namespace exact4::detail::gpu {
namespace {

constexpr std::size_t longest_list = std::size_t{1} << 23;
/// A part is to take about this many steps at most, so that a batch can be cancelled, and a
/// display's watchdog stays quiet. The first allows for each item meeting everything.
constexpr Count most_steps = Count{1} << 35;
/// A tree has 16 levels at most.
constexpr std::size_t most_stages = 24;
constexpr std::size_t work_size = 2 * Outbox::work_sums;

}  // namespace

Outbox Stream::outbox() const {
  return {lists_[stage_ % 2].data(), room_, tally_.data() + work_size + stage_, tally_.data()};
}

std::span<const Found> Stream::pass_on() {
  const Outbox last = outbox();
  const Count posted = download(last.posted, 1)[0];
  peak_ = std::max(peak_, posted);
  ++stage_;
  return {last.pairs, peak_ > room_ ? 0 : posted};
}

bool Stream::make_room(std::size_t wanted, std::size_t least) {
  if (std::max(least, std::min(wanted, longest_list)) <= room_) return false;
  const std::size_t spare = (Driver::get().free_bytes() + 2 * lists_[0].bytes()) / 4;
  // Whoever takes a list may gather a shape for each of its pairs.
  const std::size_t affordable = std::min(longest_list, spare / (2 * sizeof(Found) + 160));
  const std::size_t room = std::max(least, std::min(wanted, affordable));
  if (room <= room_) return false;
  room_ = 0;  // In case memory runs out.
  for (Buffer<Found>& list : lists_) list.with_room(room);
  room_ = room;
  return true;
}

void Stream::run(const Job& job, const Launch& launch, const Take& take) {
  if (job.count == 0) return;
  const Driver& driver = Driver::get();
  std::size_t longest = job.longest;
  if (job.item_bytes > 0)
    longest = std::clamp<std::size_t>(driver.free_bytes() / 4 / job.item_bytes, 1, longest);
  std::size_t length = std::min({job.count, job.first_part, longest,
                                 static_cast<std::size_t>(most_steps / job.most_found + 1)});
  make_room(length * std::min<std::size_t>(job.most_found, 8), job.most_found);
  tally_.with_room(work_size + most_stages);

  for (std::size_t first = 0; first < job.count;) {
    InterruptAccess::poll();
    Findings findings{first, std::min(length, job.count - first), {}};
    stage_ = peak_ = 0;
    driver.zero(tally_.data(), tally_.bytes());
    launch(first, findings.count);
    const std::vector<Count> tally = download(tally_.data(), work_size + most_stages);
    peak_ = std::max(peak_, tally[work_size + stage_]);
    if (peak_ > room_) {
      if (!make_room(4 * room_, 0)) length = std::max<std::size_t>(findings.count / 4, 1);
      continue;
    }
    findings.pairs = download(list(), tally[work_size + stage_]);
    for (std::size_t at = 0; at < work_size; at += 2) {
      findings.nodes_visited += tally[at];
      findings.pair_tests += tally[at + 1];
    }
    if (!take(findings)) return;
    first += findings.count;

    // The next items are taken to be like these, and get twice the room that they would need.
    const Count steps = findings.nodes_visited + findings.pair_tests + 1;
    const Count found = 2 * peak_ + 1;
    length = std::min<Count>(
        {job.count - first, 8 * findings.count, longest, most_steps * findings.count / steps});
    make_room(found * length / findings.count, 0);
    length = std::max<Count>(std::min<Count>(length, room_ * findings.count / found), 1);
  }
}

}  // namespace exact4::detail::gpu
