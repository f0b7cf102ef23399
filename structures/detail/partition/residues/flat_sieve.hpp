#pragma once

#include <memory>

#include <exact4/structures/detail/engine.hpp>

// A whole batch of lines against 2-flats, in about n^(5/3) steps for n of each (Theorem 7.1).
//
// Idea. A line that meets a flat has a zero determinant with it. That is then zero modulo any prime
// p, so the two also meet in the projective space over the integers modulo p. The points of that
// space are the *cells*. A line has p + 1 of them and a flat about p^2, yet two that do not truly
// meet share one only once in p times.
//
// Method.
// 1. Take the prime of least cost, near (m / 10)^(1/3). A sample shows if the input is special for
//    it, as a grid of its multiples is.
// 2. The cells with the same first three coordinates are a *slice*. Each flat has one cell in each
//    slice, and a line has one in each of the slices that its *shadow* passes (field.hpp).
// 3. Slice by slice, put the lines in a table by cell, and take each flat to its cell's lines
//    (line_table.hpp). So memory stays linear. There the determinant is tested modulo a second,
//    larger prime, from the shapes' *rows*.
// 4. The few shapes that are no graph over the slices go to another prime, and at last to testing
//    all their pairs' rows.
//
// All of this is in integers, and only rules pairs out. What is left goes to the exact pair test,
// which also tells meeting from being parallel. Segments and rays count as their lines.
namespace exact4::detail::partition {

/// An engine for just these queries, which hands those of no row to `others`. It is null if that
/// would cost more than `budget`, or if so many pairs are left that memory would not stay linear.
/// The prime is chosen unless it is given.
std::unique_ptr<SearchEngine> sieve_flats(const Shapes& flats, const WholeBatch& batch,
                                          const SearchEngine& others, double budget,
                                          int first_prime = 0);

}  // namespace exact4::detail::partition
