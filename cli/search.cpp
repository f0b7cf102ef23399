#include <cli/search.hpp>

#include <array>
#include <cstdint>
#include <utility>

#include <cli/answers.hpp>
#include <exact4/io/polynomial_text.hpp>

namespace exact4::cli {
namespace {

Operand read_operand(Session& session, const std::string& path, ShapeKind kind, Header header,
                     bool by_cell) {
  SimplexFile file = session.read_simplices(path, header);
  if (file.simplices.empty()) file.simplices = {};
  const std::size_t corners = file.simplices.points_per_shape();
  if (kind == ShapeKind::ray && corners != 0 && corners != 2) {
    throw FileError(input_name(path), 0,
                    "only segments can be read as rays, but these are " + simplices_name(corners));
  }
  file.simplices.set_kind(kind);
  Cells cells = by_cell ? Cells(std::move(file.info.cell_of_simplex), file.info.cell_count)
                        : Cells(file.simplices.size());
  cells.gather(file.simplices);
  return {std::move(file.simplices), std::move(cells)};
}

/// Rounded down to tenths, so that a lowered storage never reads as the one asked for.
std::string storage_text(double storage) {
  const auto tenths = static_cast<std::uint64_t>(10 * storage);
  return std::to_string(tenths / 10) + (tenths % 10 == 0 ? "" : "." + std::to_string(tenths % 10));
}

std::string engine_choices() {
  std::string names;
  for (const std::string_view name : engine_names()) (names += names.empty() ? "" : "|") += name;
  return names;
}

}  // namespace

void declare_engine_flag(Flags& flags, Engine& engine) {
  flags.option(
      "--engine", engine_choices(),
      [&engine](const std::string& name) { engine = engine_from_name(name); },
      "How to search; the answers are the same");
}

void declare_device_flag(Flags& flags, Device& device) {
  flags.choice(
      "--device", device, {{"auto", Device::automatic}, {"cpu", Device::cpu}, {"gpu", Device::gpu}},
      "Where to filter; the answers are the same (auto takes a GPU only for long searches)");
}

void declare_storage_flags(Flags& flags, double& storage, std::size_t& max_bytes) {
  flags.option(
      "--storage", "K",
      [&storage](const std::string& text) { storage = number_at_least(1, text).to_double(); },
      "Up to K times the memory, for less work in each query");
  flags.natural(
      "--max-index-memory", "MIB", std::uint64_t{1} << 40,
      [&max_bytes](std::uint64_t mebibytes) { max_bytes = mebibytes << 20; },
      "The cap on --storage (default: 1024)");
}

void declare_kind_flags(Flags& flags, ShapeKind& queries_kind, ShapeKind& objects_kind) {
  const std::vector<std::pair<std::string, ShapeKind>> kinds = {
      {"simplex", ShapeKind::simplex}, {"ray", ShapeKind::ray}, {"flat", ShapeKind::flat}};
  flags.choice("--queries-as", queries_kind, kinds,
               "A ray runs from a through b; a flat is the affine hull");
  flags.choice("--objects-as", objects_kind, kinds, "The same, for the objects");
}

void Search::declare(Flags& flags) {
  declare_kind_flags(flags, queries_kind, objects_kind);
  flags.toggle("--by-cell", by_cell, "Answer for a file's own cells, not their simplices");
  declare_engine_flag(flags, options.engine);
  declare_device_flag(flags, options.device);
  declare_storage_flags(flags, options.storage, options.max_bytes);
  flags.option(
      "--degree", "D",
      [this](const std::string& text) {
        if (text.size() != 1 || text[0] < '1' || text[0] > '4') {
          throw UsageError("'" + text + "' is not a degree from 1 to 4");
        }
        options.degree = text[0] - '0';
      },
      "For partition: the largest degree of a cut (default: 1)");
  flags.repeated_option(
      "--cut", "POLYNOMIAL", [this](const std::string& text) { cut_texts.push_back(text); },
      "For partition: a first cut, in x y z w; repeatable");
  declare_header_flags(flags, "queries-", queries_header, "the queries");
}

void Search::complete_options(const Session& session) {
  options.threads = session.settings().threads;
  options = options_for(session, {});
  if (options.device == Device::gpu) options.validate();
  require_device(options.device);
}

Operand Search::read_objects(Session& session) const {
  if (objects_path == "-" && queries_path == "-") {
    throw UsageError("only one of the two files can be standard input");
  }
  return read_operand(session, objects_path, objects_kind, Header::automatic, by_cell);
}

Operand Search::read_queries(Session& session) const {
  return read_operand(session, queries_path, queries_kind, queries_header, by_cell);
}

IndexOptions Search::options_for(const Session& session, const InputCoordinates& input) const {
  IndexOptions fitted = options;
  fitted.cuts.clear();
  for (const std::string& text : cut_texts) {
    try {
      fitted.cuts.push_back(parse_polynomial(text, {}, session.formula_options(input)));
      IndexOptions{.cuts = {fitted.cuts.back()}}.validate();
    } catch (const ArgumentError& error) {
      throw UsageError("--cut '" + text + "': " + error.what());
    }
  }
  return fitted;
}

IndexOptions Search::options_for(const Session& session, const Shapes& objects,
                                 const Shapes& queries) const {
  InputCoordinates input = objects;
  input.add(queries);
  IndexOptions fitted = options_for(session, input);
  fitted.expect(queries);
  return fitted;
}

void Search::record(Session& session, const Statistics& statistics) const {
  session.record(statistics);
  if (statistics.engine == Engine::automatic) return;
  const auto name = [](Engine engine) { return std::string(engine_name(engine)); };
  const auto notice = [&](const std::string& message) { session.warn(objects_path, message); };
  const Engine ran = statistics.engine;
  const bool asks_for_cuts = options.degree > 1 || !options.cuts.empty();
  const Engine named =
      asks_for_cuts && options.engine == Engine::automatic ? Engine::partition : options.engine;
  if (asks_for_cuts && named != Engine::partition)
    notice("--degree and --cut have no effect on " + name(named));
  if (named != Engine::automatic && ran != named)
    notice(name(named) + " has no structure for such pairs of shapes, so " + name(ran) + " ran");
  if (options.device == Device::gpu && statistics.device != Device::gpu)
    notice("the GPU takes only simplices and rays amid simplices, so the processor ran");
  if (options.storage != 0 && (ran == Engine::scan || ran == Engine::bvh)) {
    notice("--storage has no effect on " + name(ran) +
           (named == Engine::automatic ? ", which auto chose" : ""));
  }
  // A step of a build at most doubles an index. So a smaller one stopped for want of gain, not
  // room.
  const bool met_cap = statistics.index_bytes > options.max_bytes / 2;
  if (met_cap && statistics.storage != 0 && statistics.storage < options.storage) {
    notice("--storage was lowered to " + storage_text(statistics.storage) +
           " to keep within --max-index-memory");
  }
}

Index build_index(Session& session, Shapes objects, const IndexOptions& options) {
  return build<Index>(session, std::move(objects), options);
}

std::string simplices_name(std::size_t corners) {
  constexpr std::array names{"points", "segments", "triangles", "tetrahedra", "pentatopes"};
  return names.at(corners - 1);
}

}  // namespace exact4::cli
