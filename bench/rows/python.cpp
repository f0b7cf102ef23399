#include <fcntl.h>
#include <unistd.h>

#include <array>
#include <cstdio>
#include <numeric>

#include <bench/row.hpp>
#include <bench/workloads.hpp>
#include <exact4/meshes/generate.hpp>
#include <exact4/structures/index.hpp>

namespace exact4::bench {
namespace {

constexpr std::size_t query_count = 100'000;

std::string python_command() {
#ifdef EXACT4_RUN_PYTHON
  return EXACT4_RUN_PYTHON;
#else
  throw Skipped("the Python module is not built");
#endif
}

/// python_batch.py, which stays alive so that it can take turns with C++.
class PythonBatch {
 public:
  explicit PythonBatch(const std::string& method) {
    const std::string command = python_command() + ' ' + method + ' ' + std::to_string(usual_size) +
                                ' ' + std::to_string(query_count) + " </dev/fd/";
    if (pipe(requests_.data()) != 0 || fcntl(requests_[1], F_SETFD, FD_CLOEXEC) != 0)
      throw std::runtime_error("cannot make a pipe");
    answers_ = popen((command + std::to_string(requests_[0])).c_str(), "r");
    if (answers_ == nullptr) throw std::runtime_error("cannot start a shell");
  }
  PythonBatch(const PythonBatch&) = delete;
  PythonBatch& operator=(const PythonBatch&) = delete;
  ~PythonBatch() {
    for (const int end : requests_) close(end);
    pclose(answers_);
  }

  /// A sum over the answers.
  std::size_t run() {
    std::array<char, 32> line{};
    if (write(requests_[1], "\n", 1) != 1 ||
        std::fgets(line.data(), line.size(), answers_) == nullptr)
      throw std::runtime_error("python_batch.py failed");
    return std::stoull(line.data());
  }

 private:
  std::array<int, 2> requests_{};
  std::FILE* answers_;
};

// `batch` returns a sum over its answers, which Python must match.
Figures measure(const std::string& method, std::size_t (*batch)(const Index&, const Shapes&)) {
  PythonBatch python(method);
  const Index index(generate("small", usual_size), {.threads = 1});
  const Shapes queries = generate("segments", query_count);
  require_same<std::size_t>({python.run()}, {batch(index, queries)});
  const auto seconds = best_seconds({[&] { python.run(); }, [&] { batch(index, queries); }});
  return {{"Python, " + method + " of " + std::to_string(query_count) + " segments amid `small`",
           seconds[0] / query_count, "C++", seconds[1] / query_count, 1.1, Goal::overhead}};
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
