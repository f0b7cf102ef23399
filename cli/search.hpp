#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include <cli/session.hpp>
#include <exact4/meshes/cells.hpp>

namespace exact4::cli {

/// One side of a search. Without --by-cell, each shape is a cell.
struct Operand {
  Shapes shapes;
  Cells cells;
};

void declare_engine_flag(Flags& flags, Engine& engine);
void declare_device_flag(Flags& flags, Device& device);

/// --queries-as and --objects-as.
void declare_kind_flags(Flags& flags, ShapeKind& queries_kind, ShapeKind& objects_kind);

/// --storage and --max-index-memory.
void declare_storage_flags(Flags& flags, double& storage, std::size_t& max_bytes);

/// The files and flags that `query` and `pairs` share.
struct Search {
  std::string objects_path;
  std::string queries_path;
  IndexOptions options;
  std::vector<std::string> cut_texts;
  ShapeKind objects_kind = ShapeKind::simplex;
  ShapeKind queries_kind = ShapeKind::simplex;
  Header queries_header = Header::automatic;
  bool by_cell = false;

  void declare(Flags& flags);
  /// Puts the cuts and the threads into `options`. Call it first, so that a mistake shows before a
  /// long file is read.
  void complete_options(const Session& session);

  Operand read_objects(Session& session) const;
  Operand read_queries(Session& session) const;
  /// `options`, with cuts whose decimals may spell coordinates of the input.
  IndexOptions options_for(const Session& session, const InputCoordinates& input) const;
  /// The same, and told of the queries.
  IndexOptions options_for(const Session& session, const Shapes& objects,
                           const Shapes& queries) const;
  /// Keeps the figures for --stats, and says if the engine or its storage was not as asked.
  void record(Session& session, const Statistics& statistics) const;
};

Index build_index(Session& session, Shapes objects, const IndexOptions& options);

/// "points", "segments", ... "pentatopes".
std::string simplices_name(std::size_t corners);

}  // namespace exact4::cli
