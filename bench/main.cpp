#include <benchmark/benchmark.h>

#include <cstdlib>
#include <iostream>
#include <map>
#include <utility>

#include <bench/row.hpp>
#include <bench/table.hpp>

namespace exact4::bench {
namespace {

std::map<std::string, std::function<Figures()>>& rows() {
  static std::map<std::string, std::function<Figures()>> registered;
  return registered;
}

struct Report {
  std::string table;
  bool failed = false;
};

// A row repeats and interleaves its own contenders, so Google Benchmark runs it just once.
void run_row(benchmark::State& state, const std::string& name, Report& report) {
  while (state.KeepRunning()) {
    try {
      for (const Figure& figure : rows().at(name)()) report.table += table_line(figure);
    } catch (const Skipped& reason) {
      report.table += table_line(name, std::string("**skipped**: ") + reason.what());
      state.SetLabel("skipped");
    } catch (const std::exception& error) {
      report.table += table_line(name, std::string("**FAILED**: ") + error.what());
      report.failed = true;
      state.SkipWithError(error.what());
    }
  }
}

int run_rows() {
  Report report;
  for (const auto& row : rows()) {
    const auto run = [&](benchmark::State& state) { run_row(state, row.first, report); };
    benchmark::RegisterBenchmark(row.first.c_str(), run)->Iterations(1)->Unit(benchmark::kSecond);
  }
  const std::size_t matched = benchmark::RunSpecifiedBenchmarks();
  benchmark::Shutdown();
  if (!report.table.empty()) std::cout << '\n' << table_heading() << report.table;
  if (matched == 0) return 2;
  return report.failed ? 1 : 0;
}

}  // namespace

Row::Row(const std::string& name, std::function<Figures()> measure) {
  rows().emplace(name, std::move(measure));
}

std::string data_path(const std::string& name) {
  const char* folder = std::getenv("EXACT4_DATA");
  if (folder == nullptr || *folder == '\0') throw Skipped("EXACT4_DATA is not set");
  return std::string(folder) + '/' + name;
}

}  // namespace exact4::bench

int main(int argc, char** argv) {
  benchmark::Initialize(&argc, argv);
  if (benchmark::ReportUnrecognizedArguments(argc, argv)) return 2;
  // In the other rows, `auto` must not bring a GPU to a race between processors.
  if (!benchmark::GetBenchmarkFilter().starts_with("gpu")) setenv("CUDA_VISIBLE_DEVICES", "", 1);
  return exact4::bench::run_rows();
}
