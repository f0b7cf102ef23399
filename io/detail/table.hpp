#pragma once

#include <string>

#include <exact4/io/detail/number_table.hpp>
#include <exact4/io/detail/text.hpp>
#include <exact4/io/read.hpp>

// Tables in text: a row of numbers on each line, perhaps under comments, a title and column names.
// Nothing declares the separator, the decimal mark or where the data starts, and a wrong guess
// would shift ids or coordinates in silence. So each is inferred, and a doubt is a FileError.
//
// The *header* is all the rows of words above the numbers. The *heading* is the one line, in the
// header or in a comment, that names the columns. If there is none, or it changes nothing, the
// *fields* of each line are its numbers, in order. Otherwise columns/ picks them out by name.
//
//   table_row        cuts a line into fields
//   table_header     makes sure that no row of the header is data
//   table_numbers    decimal points against decimal commas and thousands separators
//   false_comments   what a spreadsheet means by '#'
//   number_table     the result, and the rows that a caller can use
namespace exact4::detail {

/// Reads decoded text as a table. The caller holds a DefaultFloatMode.
NumberTable read_text_table(const SourceFile& source, const RowLayout& layout,
                            const ReadOptions& options);

}  // namespace exact4::detail
