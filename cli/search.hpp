#pragma once

#include <cstddef>
#include <string>

#include <cli/session.hpp>
#include <exact4/applications/cells.hpp>

namespace exact4::cli {

/// One side of a search. Without --by-cell, each shape is a cell.
struct Operand {
  Shapes shapes;
  Cells cells;
};

/// The files and flags that `query` and `pairs` share.
struct Search {
  std::string objects_path;
  std::string queries_path;
  Engine engine = Engine::automatic;
  ShapeKind objects_kind = ShapeKind::simplex;
  ShapeKind queries_kind = ShapeKind::simplex;
  Header queries_header = Header::automatic;
  bool by_cell = false;

  void declare(Flags& flags);

  Operand read_objects(Session& session) const;
  Operand read_queries(Session& session) const;
  Index build_index(Session& session, Shapes objects, std::size_t expected_queries) const;
};

/// "points", "segments", ... "pentatopes".
std::string simplices_name(std::size_t corners);

}  // namespace exact4::cli
