#pragma once

#include <string>

#include <bench/row.hpp>

// The Markdown table that ends a run.
namespace exact4::bench {

std::string table_heading();
std::string table_line(const Figure& figure);
/// The line of a row that has no figures.
std::string table_line(const std::string& row, const std::string& reason);

}  // namespace exact4::bench
