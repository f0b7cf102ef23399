#include <cstdlib>
#include <filesystem>
#include <thread>

#include <bench/peer/process.hpp>
#include <bench/row.hpp>

// Whole commands, from their files to a file, on all cores beside one.
namespace exact4::bench {
namespace {

/// An empty folder, in which `exact4` is the program.
class Workshop {
 public:
  Workshop() {
    if (mkdtemp(folder_.data()) == nullptr) throw std::runtime_error("cannot make a folder");
  }
  Workshop(const Workshop&) = delete;
  Workshop& operator=(const Workshop&) = delete;
  ~Workshop() {
    std::error_code ignored;
    std::filesystem::remove_all(folder_, ignored);
  }

  void run(const std::string& script) const {
    const std::string setting =
        "cd '" + folder_ + "' && PATH='" EXACT4_PROGRAM_FOLDER "':$PATH && ";
    if (peer::run_in_shell(setting + script).status != 0)
      throw std::runtime_error(script + " failed");
  }

  Figure measure(const std::string& work, const std::string& command) const {
    const unsigned cores = std::thread::hardware_concurrency();
    if (cores < 2) throw Skipped("this machine has one core");
    const auto seconds = best_seconds(
        {[&] { run(command + " -o all.txt"); }, [&] { run(command + " -o one.txt --threads 1"); }});
    run("cmp all.txt one.txt");
    const auto target = cores == 2 ? 1.6 : cores == 16 ? std::optional(8.0) : std::nullopt;
    return {work + ", " + std::to_string(cores) + " threads", seconds[0], "one thread", seconds[1],
            target};
  }

 private:
  std::string folder_ = std::filesystem::temp_directory_path() / "exact4-bench-XXXXXX";
};

const Row search_row("commands/search", [] {
  const Workshop shop;
  shop.run(
      "exact4 generate small --count 1000000 -o t && exact4 generate segments --count 100000 -o q");
  return Figures{shop.measure("`query`, 10^5 segments amid 10^6 `small`", "exact4 query t q"),
                 shop.measure("`pairs` of those 10^6", "exact4 pairs t")};
});

const Row ccd_row("commands/ccd", [] {
  const std::string frames = std::filesystem::absolute(data_path("ccd-scenes/cloth-ball"));
  return Figures{Workshop().measure(
      "`ccd --mode first`, cloth-ball",
      "exact4 ccd --mode first --ignore-piercing '" + frames + "'/frame[01].ply")};
});

const Row boolean_row("commands/boolean", [] {
  const Workshop shop;
  shop.run(
      "exact4 generate 120-cell -o a && exact4 convert a -o b --round --rotate xw,20 --rotate "
      "yz,35 "
      "--translate 1/2,1/3,1/5,1/7");
  return Figures{
      shop.measure("`boolean`, a 120-cell less another", "exact4 boolean difference a b")};
});

const Row verify_row("commands/verify", [] {
  const Workshop shop;
  shop.run("exact4 generate small --count 8000 -o t && exact4 arrange t -o proof");
  return Figures{shop.measure("`verify`, 8,000 `small`", "exact4 verify t proof")};
});

}  // namespace
}  // namespace exact4::bench
