#include <exact4/io/detail/columns/heading.hpp>

#include <deque>
#include <string>
#include <utility>

#include <exact4/io/detail/table_header.hpp>
#include <exact4/io/detail/table_row.hpp>
#include <exact4/io/detail/text_cursor.hpp>
#include <exact4/kernel/error.hpp>

namespace exact4::detail::columns {
namespace {

/// The names are looked for in this many lines above the numbers.
constexpr std::size_t most_lines_above = 1000;

struct Line {
  std::size_t number;
  bool is_comment;
  /// A comment's text comes without its #.
  std::string text;
};

bool is_text(std::string_view cell) { return !cell.empty() && !may_be_number(cell); }

/// Whether the words are those of a sentence, such as "x and y swapped".
bool is_prose(std::span<const TableColumn> columns) {
  const bool has_bx = std::ranges::any_of(
      columns, [](const TableColumn& column) { return equal_ignoring_case(column.name, "bx"); });
  return std::ranges::any_of(columns, [&](const TableColumn& column) {
    if (has_bx && equal_ignoring_case(column.name, "by")) return false;
    return is_among(in_lower_case(column.name),
                    {"and", "are", "as", "by", "for", "from", "in", "is", "not", "of", "on", "or",
                     "then", "the", "to", "vs", "versus", "with", "="});
  });
}

/// Between blanks, "x (mm)" is one name, and a first word such as "columns:" is none.
std::vector<TableColumn> names_in(const Line& line, LineCut cut) {
  std::string_view text = line.text;
  const std::string_view first = trimmed(text).substr(0, trimmed(text).find_first_of(" \t"));
  if (line.is_comment && first.size() < trimmed(text).size() &&
      (first.ends_with(':') || is_among(in_lower_case(first), {"columns", "fields"}))) {
    text = trimmed(trimmed(text).substr(first.size()));
  }
  LineCells cells;
  cells.split(is_at_one_separator(cut) ? text : without_comment(text), cut);
  std::vector<TableColumn> columns;
  bool is_in_brackets = false;
  for (const std::string_view cell : std::span(cells.texts).first(cells.filled())) {
    const bool opens = cell.starts_with('(') || cell.starts_with('[');
    if (!is_at_one_separator(cut) && !columns.empty() && (opens || is_in_brackets)) {
      columns.back().name.append(" ").append(cell);
      is_in_brackets = !cell.ends_with(')') && !cell.ends_with(']');
    } else {
      columns.push_back({std::string(trimmed(cell.substr(0, cell.find(" #"))))});
    }
  }
  return columns;
}

/// From 0 for x to 3 for w or the time; npos for a word that is no axis.
std::size_t axis_of(std::string_view word) {
  const std::string lowered = in_lower_case(word);
  if (is_among(lowered, {"t", "ct", "time"})) return 3;
  return lowered.size() == 1 ? std::string_view("xyzw").find(lowered) : std::string_view::npos;
}

bool are_bare_axes(std::span<const TableColumn> columns, std::span<const std::string> variables) {
  return columns.size() > 1 && std::ranges::all_of(columns, [&](const TableColumn& column) {
           return axis_of(column.name) != std::string_view::npos ||
                  std::ranges::count(variables, column.name) > 0;
         });
}

/// Whether the cells are a list of axes with a sentence round it, as in "points as (x, y, z, t)".
bool is_list_in_sentence(std::span<const TableColumn> columns) {
  if (columns.size() < 3) return false;
  const std::string& first = columns.front().name;
  const std::string& last = columns.back().name;
  std::vector<TableColumn> axes(columns.begin(), columns.end());
  axes.front().name = first.substr(first.find_last_of(" ([") + 1);
  axes.back().name = last.substr(0, last.find_first_of(" )]."));
  return are_bare_axes(axes, {}) &&
         (first.find_first_of(" ([", 1) != std::string::npos || words_of(last).size() > 1);
}

/// Whether three or more axes stand in a row in another order than x, y, z, w, as they do in
/// "points as (t, x, y, z)".
bool lists_axes_out_of_order(std::string_view text) {
  std::string run;
  const auto ends_out_of_order = [&] {
    const bool is_found = run.size() >= 3 && !std::ranges::is_sorted(run);
    run.clear();
    return is_found;
  };
  for (std::size_t at = 0; at < text.size(); ++at) {
    const std::size_t start = at;
    while (at < text.size() && (is_letter(text[at]) || is_digit(text[at]))) ++at;
    if (at == start) continue;
    const std::size_t axis = axis_of(text.substr(start, at - start));
    const auto rank = static_cast<char>(axis);
    if ((axis == text.npos || run.find(rank) != run.npos) && ends_out_of_order()) return true;
    if (axis != text.npos) run += rank;
  }
  return ends_out_of_order();
}

/// The first row of numbers, cut in every way.
class FirstRow {
 public:
  explicit FirstRow(std::string_view line) : line_(line) {
    for (const LineCut cut : all_cuts) {
      LineCells& cells = cells_[static_cast<std::size_t>(cut)];
      cells.split(is_at_one_separator(cut) ? line : without_comment(line), cut);
      without_remark_[static_cast<std::size_t>(cut)].split(without_comment(line), cut);
    }
  }

  /// Its cells, if this cut gives so many.
  const LineCells* cut_into(std::size_t count, LineCut cut) const {
    for (const auto* all : {&cells_, &without_remark_}) {
      const LineCells& cells = (*all)[static_cast<std::size_t>(cut)];
      if (cells.number(count) && (count > 1 || !is_at_one_separator(cut))) return &cells;
    }
    return nullptr;
  }

  std::size_t field_count() const { return cells_.back().texts.size(); }

  /// R writes its row names in quotes, and aligned output indents the names past the index.
  bool has_unnamed_index(const LineCells& cells, std::string_view names) const {
    const std::string_view first = cells.texts[0];
    const auto end_of_first = static_cast<std::size_t>(first.data() - line_.data()) + first.size();
    const bool is_quoted_alone = line_.starts_with('"') && !line_.ends_with('"');
    return is_text(first) || is_quoted_alone ||
           (!first.empty() && names.find_first_not_of(' ') > end_of_first);
  }

 private:
  std::string_view line_;
  std::array<LineCells, all_cuts.size()> cells_;
  std::array<LineCells, all_cuts.size()> without_remark_;
};

class HeadingFinder {
 public:
  HeadingFinder(const SourceFile& source, const RowLayout& layout, const ReadOptions& options)
      : source_(source), layout_(layout), options_(options), plain_(source) {}

  std::optional<Heading> find() {
    const ReadOptions quiet;  // The rows are read later, and report their progress then.
    TextCursor cursor(source_, quiet);
    TableRow row;
    while (rows_above_ <= most_lines_above && cursor.next_whole_line()) {
      const std::string_view line = unquoted_row(plain_(cursor.whole_line()));
      row.split(without_comment(line), Comma::separates);
      if (row.fields.empty()) {
        const std::size_t start = line.find_first_not_of('#', line.find('#'));
        if (start != std::string_view::npos) {
          remember({cursor.line_number(), true, std::string(line.substr(start))});
        }
        continue;
      }
      if (is_data(line, row)) return heading_above(FirstRow(line));
      remember({cursor.line_number(), false, std::string(line)});
      ++rows_above_;
    }
    return heading_without_rows();
  }

 private:
  void remember(Line line) {
    above_.push_front(std::move(line));
    if (above_.size() > most_lines_above) above_.pop_back();
  }

  bool is_data(std::string_view line, const TableRow& row) const {
    if (options_.header == Header::absent) return true;
    const bool is_declared = options_.header == Header::present && rows_above_ == 0;
    // pandas' default names are certain once they stand beside its unnamed index.
    const bool counts_columns = rows_above_ == 0 && row.counts_columns() && row.indent > 0;
    if (is_declared || counts_columns) return !row.is_words() && is_under_names(line);
    return !row.is_words() || is_under_names(line);
  }

  /// Whether the line above has names, and this one a number wherever they promise one. It may be
  /// mostly words all the same.
  bool is_under_names(std::string_view line) const {
    if (above_.empty()) return false;
    const FirstRow row(line);
    const std::optional<Heading> heading = matched(above_.front(), row);
    if (!heading) return false;
    const std::vector<std::string_view>& cells =
        row.cut_into(heading->columns.size(), heading->cut)->texts;
    const auto numbers = std::ranges::count_if(cells, may_be_number);
    if (evidence_of(heading->columns, options_.variables).coordinates > 0) return numbers > 0;
    return !heading->is_comment && numbers >= 2 &&
           std::ranges::none_of(heading->columns, may_be_number, &TableColumn::name);
  }

  /// The names, if some cut of their line and some cut of the row agree.
  std::optional<Heading> matched(const Line& line, const FirstRow& row) const {
    for (const LineCut name_cut : all_cuts) {
      std::vector<TableColumn> columns = names_in(line, name_cut);
      if (columns.size() < 2 && name_cut != all_cuts.back()) continue;
      if (!is_at_one_separator(name_cut) && is_prose(columns)) return std::nullopt;
      if (line.is_comment && is_list_in_sentence(columns)) return std::nullopt;
      if (name_cut == LineCut::blanks && line.text.find(',') != std::string::npos) continue;
      if (auto heading = fitted(line, std::move(columns), name_cut, row)) return heading;
    }
    return std::nullopt;
  }

  std::optional<Heading> fitted(const Line& line, std::vector<TableColumn> columns,
                                LineCut name_cut, const FirstRow& row) const {
    const auto fit = [&](std::vector<TableColumn> names) -> std::optional<Heading> {
      for (const LineCut cut : {name_cut, LineCut::tabs, LineCut::semicolons, LineCut::commas,
                                LineCut::blanks, LineCut::blanks_and_commas}) {
        const LineCells* cells = row.cut_into(names.size(), cut);
        if (cells == nullptr || (cut != name_cut && has_loose_comma(*cells, cut))) continue;
        for (std::size_t k = 0; k < names.size(); ++k) {
          names[k].has_text =
              cells->texts[k].empty() ? names[k].name.empty() : is_text(cells->texts[k]);
        }
        return Heading{line.number, line.is_comment, std::move(names), cut, {}};
      }
      return std::nullopt;
    };
    if (columns.empty()) return std::nullopt;
    if (auto heading = fit(columns)) return heading;
    // "#\tx\ty" has a first column named # only if the row has one more than x and y.
    if (line.is_comment && columns[0].name.empty()) {
      columns.erase(columns.begin());
      if (auto heading = fit(columns)) return heading;
    }
    if (auto heading = fit(for_each_point(columns, row.field_count()))) return heading;
    if (line.is_comment || evidence_of(columns, options_.variables).coordinates == 0) {
      return std::nullopt;
    }
    columns.insert(columns.begin(), TableColumn{});
    auto heading = fit(columns);
    return heading && row.has_unnamed_index(*row.cut_into(columns.size(), heading->cut), line.text)
               ? heading
               : std::nullopt;
  }

  /// In "1, 2, 3" the commas separate, though a cut at blanks finds as many cells.
  static bool has_loose_comma(const LineCells& cells, LineCut cut) {
    return cut != LineCut::blanks_and_commas && std::ranges::any_of(cells.texts, [](auto text) {
             return text.ends_with(',') || text.starts_with(',');
           });
  }

  /// "w x y z" above longer rows speaks of each of their points.
  std::vector<TableColumn> for_each_point(const std::vector<TableColumn>& axes,
                                          std::size_t width) const {
    const bool is_plane = layout_.is_dimension_open && width <= 6 && axes.size() == 2 &&
                          axis_of(axes[0].name) + axis_of(axes[1].name) == 1;
    if (!are_bare_axes(axes, options_.variables) || layout_.widths.empty() ||
        width % axes.size() != 0 || layout_.content == RowLayout::Content::body ||
        (axes.size() < 3 && axes.size() != layout_.point_width && !is_plane)) {
      return axes;
    }
    std::vector<TableColumn> columns;
    while (columns.size() < width) columns.insert(columns.end(), axes.begin(), axes.end());
    return columns;
  }

  /// The nearest row that names coordinates, or else the nearest such comment, or else the nearest
  /// row of other names.
  std::optional<Heading> heading_above(const FirstRow& row) const {
    std::optional<Heading> in_comment;
    std::optional<Heading> by_position;
    for (const Line& line : above_) {
      std::optional<Heading> heading = matched(line, row);
      if (!heading) {
        if (!line.is_comment) refuse_miscount(line, row);
        continue;
      }
      const Evidence evidence = evidence_of(heading->columns, options_.variables);
      if (line.is_comment) {
        if (!in_comment && is_heading(*heading, evidence)) in_comment = std::move(heading);
      } else if (evidence.coordinates > 0) {
        return planned(std::move(*heading));
      } else if (!by_position && is_no_data(*heading)) {
        by_position = std::move(heading);
      }
    }
    if (in_comment) return planned(std::move(*in_comment));
    for (const Line& line : above_) {
      if (!lists_axes_out_of_order(line.text)) continue;
      throw FileError(source_.name, line.number,
                      "this line has the axes in another order than x y z w; leave only the "
                      "columns' names in it to have them followed, or reword it");
    }
    if (by_position) return planned(std::move(*by_position));
    return std::nullopt;
  }

  /// For a row that names no coordinates, and might be a damaged or wordy row of the table.
  bool is_no_data(const Heading& row) const {
    std::vector<std::string> names;
    for (const TableColumn& column : row.columns) {
      if (!column.name.empty() && column.name != "#") names.push_back(column.name);
    }
    const bool is_from_pandas =
        row.columns[0].name.empty() && TableRow{{names.begin(), names.end()}}.counts_columns();
    return options_.header == Header::present || is_from_pandas || are_names(names);
  }

  /// For a comment. "# mass x y" and "# swap x y" look alike, so where it matters, it is an error.
  bool is_heading(const Heading& comment, const Evidence& evidence) const {
    const TableColumn& first = comment.columns[0];
    if (first.name.empty() && !first.has_text &&
        std::ranges::none_of(comment.columns, may_be_number, &TableColumn::name)) {
      return true;  // A spreadsheet's "#,a,b".
    }
    if (evidence.coordinates == 0) return false;
    if (evidence.coordinates > 2 || evidence.others == 0 || evidence.has_variables) return true;
    try {
      if (plan_for(comment.columns, layout_).is_in_order()) return false;
    } catch (const ArgumentError&) {
      return false;
    }
    throw FileError(source_.name, comment.line_number,
                    "this comment may name the columns or not; remove its # if it does, and "
                    "reword it if not");
  }

  /// A row that names coordinates is no title, and must not be passed over as one.
  void refuse_miscount(const Line& line, const FirstRow& row) const {
    const std::vector<TableColumn> columns = names_in(line, LineCut::blanks_and_commas);
    const Evidence evidence = evidence_of(columns, options_.variables);
    if (is_prose(columns) || evidence.coordinates < 2 || evidence.coordinates <= evidence.others) {
      return;
    }
    const bool lacks_one = columns.size() + 1 == row.field_count();
    throw FileError(source_.name, line.number,
                    "this row names " + std::to_string(columns.size()) +
                        " columns, but the first row of numbers has " +
                        std::to_string(row.field_count()) +
                        (lacks_one ? "; name each column, also an index"
                                   : "; if it is a title, start it with #"));
  }

  std::optional<Heading> heading_without_rows() const {
    if (above_.empty() || above_.front().is_comment) return std::nullopt;
    const Line& line = above_.front();
    std::vector<TableColumn> columns = names_in(line, LineCut::blanks_and_commas);
    const Evidence evidence = evidence_of(columns, options_.variables);
    if (is_prose(columns) || evidence.coordinates <= evidence.others) return std::nullopt;
    return planned({line.number, false, std::move(columns), LineCut::blanks_and_commas, {}});
  }

  Heading planned(Heading heading) const {
    try {
      heading.plan = plan_for(heading.columns, layout_, options_.variables);
    } catch (const ArgumentError& error) {
      throw FileError(source_.name, heading.line_number, error.what());
    }
    // Rows may start with a separator, and then have a column with neither name nor content.
    const auto is_margin = [](const TableColumn& column) {
      return column.name.empty() && column.has_text;
    };
    const auto margin = static_cast<std::size_t>(
        std::ranges::find_if_not(heading.columns, is_margin) - heading.columns.begin());
    heading.changes_nothing = heading.plan.is_in_order(margin) &&
                              margin + heading.plan.sources.size() == heading.columns.size();
    heading.is_data_first = rows_above_ == 0;
    return heading;
  }

  const SourceFile& source_;
  const RowLayout& layout_;
  const ReadOptions& options_;
  PlainTypography plain_;
  std::size_t rows_above_ = 0;
  std::deque<Line> above_;  // The nearest first.
};

}  // namespace

std::optional<Heading> find_heading(const SourceFile& source, const RowLayout& layout,
                                    const ReadOptions& options) {
  return HeadingFinder(source, layout, options).find();
}

}  // namespace exact4::detail::columns
