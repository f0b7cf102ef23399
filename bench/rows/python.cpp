#include <algorithm>
#include <cmath>
#include <numeric>
#include <sstream>

#include <bench/peer/process.hpp>
#include <bench/row.hpp>
#include <bench/workloads.hpp>
#include <exact4/applications/generate.hpp>
#include <exact4/structures/index.hpp>

namespace exact4::bench {
namespace {

constexpr std::size_t query_count = 100'000;

struct PythonRun {
  double seconds = 0;
  std::size_t total = 0;
};

PythonRun run_python([[maybe_unused]] const std::string& method) {
#ifdef EXACT4_RUN_PYTHON
  const std::string command = EXACT4_RUN_PYTHON " " + method + ' ' + std::to_string(usual_size) +
                              ' ' + std::to_string(query_count);
  PythonRun run;
  if (!(std::istringstream(peer::output_of(command)) >> run.seconds >> run.total)) {
    throw std::runtime_error("python_batch.py failed");
  }
  return run;
#else
  throw Skipped("the Python module is not built");
#endif
}

// `batch` returns a sum over its answers, which python_batch.py must match.
Figures measure(const std::string& method, std::size_t (*batch)(const Index&, const Shapes&)) {
  const Index index(generate("small", usual_size), {.threads = 1});
  const Shapes queries = generate("segments", query_count);
  double python = HUGE_VAL;
  double native = HUGE_VAL;
  for (int turn = 0; turn < 2; ++turn) {
    const PythonRun run = run_python(method);
    std::size_t total = 0;
    native = std::min(native, best_seconds({[&] { total = batch(index, queries); }})[0]);
    python = std::min(python, run.seconds);
    require_same<std::size_t>({run.total}, {total});
  }
  return {{"Python, " + method + " of " + std::to_string(query_count) + " segments amid `small`",
           python / query_count, "C++", native / query_count, 1.1, Goal::overhead}};
}

std::size_t sum_of_counts(const Index& index, const Shapes& queries) {
  const std::vector<std::size_t> counts = index.count(queries);
  return std::reduce(counts.begin(), counts.end());
}

std::size_t sum_of_ids(const Index& index, const Shapes& queries) {
  std::size_t sum = 0;
  for (const auto& ids : index.report(queries)) sum = std::reduce(ids.begin(), ids.end(), sum);
  return sum;
}

const Row count_row("python/count", [] { return measure("count", sum_of_counts); });
const Row report_row("python/report", [] { return measure("report", sum_of_ids); });

}  // namespace
}  // namespace exact4::bench
