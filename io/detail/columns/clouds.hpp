#pragma once

#include <exact4/io/detail/columns/plan.hpp>

// Plans for a cloud: points whose dimension is the file's to tell, so that a column which is passed
// over, or taken in, changes the answer. Arguments and errors are as for plan_for().
namespace exact4::detail::columns {

ColumnPlan cloud_plan(std::span<const TableColumn> columns, RowLayout layout,
                      std::span<const std::string> variables);

/// The weight comes last.
ColumnPlan weighted_plan(std::span<const TableColumn> columns, const RowLayout& layout,
                         std::span<const std::string> variables);

}  // namespace exact4::detail::columns
