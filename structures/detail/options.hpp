#pragma once

#include <cstddef>

#include <exact4/structures/index.hpp>

// The rules of IndexOptions.
namespace exact4::detail {

/// Throws LimitError for more objects than an index holds.
void require_object_count(std::size_t count);

// These throw ArgumentError for a value out of range.
void require_storage(double storage);
void require_degree(int degree);
void require_cut(const Polynomial& cut);

/// Whether they give a cut or a degree above 1, which only `partition` heeds.
bool asks_for_cuts(const IndexOptions& options);

/// Their engine, with `partition` for `automatic` if they ask for cuts.
Engine named_engine(const IndexOptions& options);

/// As engines take them: with the named engine, and with the distinct irreducible factors of the
/// cuts in place of the cuts. Throws ArgumentError for an option out of range.
IndexOptions checked_options(IndexOptions options);

}  // namespace exact4::detail
