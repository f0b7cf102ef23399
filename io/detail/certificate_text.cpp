#include <exact4/io/detail/certificate_text.hpp>

#include <algorithm>
#include <charconv>

#include <exact4/io/detail/text_cursor.hpp>
#include <exact4/kernel/detail/view.hpp>
#include <exact4/kernel/error.hpp>

namespace exact4::detail {
namespace {

using verify::Claims;
using verify::FaceId;
using verify::LabelEntry;

constexpr std::string_view certificate_magic = "exact4-arrangement";

std::string_view heading_of(int dimension, int space) {
  constexpr std::array<std::string_view, 5> headings{"vertices", "edges", "ridges", "walls",
                                                     "cells"};
  return headings[dimension < space - 1 ? dimension : dimension + 4 - space];
}

/// Digits only, and less than 2^31.
std::optional<verify::Id> to_id(std::string_view text) {
  verify::Id id = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), id);
  if (error != std::errc() || end != text.data() + text.size() || id >> 31 != 0)
    return std::nullopt;
  return id;
}

class Parser {
 public:
  /// Faces may name what is in `known`, which is `claims` itself unless this reads a piece.
  Parser(TextCursor& cursor, const Claims& known, Claims& claims,
         const verify::TakeMemory& take_memory)
      : cursor_(cursor), known_(known), claims_(claims), take_memory_(take_memory) {}

  void parse() {
    if (!cursor_.next_line() || !take(certificate_magic)) {
      cursor_.fail("not a certificate, which begins with '" + std::string(certificate_magic) + "'");
    }
    const std::string_view version = cursor_.token("a version");
    if (version != "1" && version != "2") {
      cursor_.fail("this release reads certificates of versions 1 and 2, not " + excerpt(version));
    }
    if (version == "2") claims_.space = static_cast<int>(heading("dimension"));
    const int space = claims_.space;
    if (space < 2 || space > 4) cursor_.fail("the dimension must be 2, 3 or 4");
    read_simplices(heading(verify::simplices_word(space)));
    for (int dimension = 0; dimension <= space; ++dimension) {
      const verify::Id count = heading(heading_of(dimension, space));
      if (dimension == space && count == 0) cursor_.fail("the unbounded cell is missing");
      read_faces_ahead(dimension, count);
      for (verify::Id id = claims_.boundaries[dimension].size(); id < count; ++id) {
        next_line(name({dimension, id}));
        face({dimension, id});
      }
    }
    next_line("'end'");
    expect("end");
    for (std::uint32_t wall = 0; wall < claims_.cells_beside.size(); ++wall) {
      const verify::Id cell = std::ranges::max(claims_.cells_beside[wall]);
      if (cell < claims_.boundaries[space].size()) continue;
      cursor_.fail(name({space - 1, wall}) + " names " + name({space, cell}) +
                   ", which is missing");
    }
    if (cursor_.seek_token()) cursor_.fail("text follows the end");
  }

 private:
  static constexpr std::size_t bytes_for_lists = 160;

  struct Piece {
    Claims claims;
    verify::Id first_id = 0;
    std::size_t bytes = 0;
  };

  void simplex() {
    std::vector<Point> corners(known_.space);
    for (Point& corner : corners) corner = point();
    claims_.tetrahedra.push_back(Simplex(corners));
  }

  void read_simplices(verify::Id count) {
    Shapes& all = claims_.tetrahedra;
    const auto read_some = [&](TextCursor& cursor) {
      Piece piece;
      const verify::TakeMemory count_memory = [&](std::size_t bytes) { piece.bytes += bytes; };
      for (Parser parser(cursor, claims_, piece.claims, count_memory); cursor.next_line();) {
        count_memory(bytes_for_lists);
        parser.simplex();
        parser.end_line();
      }
      return piece;
    };
    const auto take_some = [&](const Piece& piece) {
      const Shapes& more = piece.claims.tetrahedra;
      if (all.size() + more.size() > count) return false;
      if (take_memory_) take_memory_(piece.bytes);
      for (std::size_t id = 0; id < more.size(); ++id) append(all, view(more, id));
      return true;
    };
    if (count >= 1000 && cursor_.at_line_end()) cursor_.read_ahead(read_some, take_some);
    while (all.size() < count) {
      next_line("a " + std::string(verify::simplex_word(known_.space)));
      simplex();
    }
  }

  /// Each line names its face, so a piece can begin anywhere.
  Piece read_piece(TextCursor& cursor, int dimension) const {
    Piece piece;
    const verify::TakeMemory count_memory = [&](std::size_t bytes) { piece.bytes += bytes; };
    Parser parser(cursor, claims_, piece.claims, count_memory);
    for (verify::Id done = 0; cursor.next_line(); ++done) {
      if (done == 0) piece.first_id = to_id(cursor.peek().substr(1)).value_or(0);
      count_memory(bytes_for_lists);
      parser.face({dimension, piece.first_id + done});
      parser.end_line();
    }
    return piece;
  }

  void read_faces_ahead(int dimension, verify::Id count) {
    if (count < 1000 || !cursor_.at_line_end()) return;
    const auto move_over = [](auto& list, auto& more) {
      std::ranges::move(more, std::back_inserter(list));
    };
    cursor_.read_ahead([&](TextCursor& cursor) { return read_piece(cursor, dimension); },
                       [&](Piece piece) {
                         auto& faces = claims_.boundaries[dimension];
                         auto& more = piece.claims.boundaries[dimension];
                         if (piece.first_id != faces.size() || faces.size() + more.size() > count)
                           return false;
                         if (take_memory_) take_memory_(piece.bytes);
                         move_over(faces, more);
                         if (dimension < known_.space)
                           move_over(claims_.labels[dimension], piece.claims.labels[dimension]);
                         move_over(claims_.vertices, piece.claims.vertices);
                         move_over(claims_.cells_beside, piece.claims.cells_beside);
                         move_over(claims_.volumes, piece.claims.volumes);
                         return true;
                       });
  }

  std::string name(FaceId id) const { return known_.name(id); }

  [[noreturn]] void fail_expecting(const std::string& wanted, std::string_view found) const {
    cursor_.fail("expected " + wanted + ", found " + excerpt(found));
  }

  void end_line() const {
    if (!cursor_.at_line_end()) fail_expecting("the end of the line", cursor_.peek());
  }

  void next_line(const std::string& wanted) {
    end_line();
    cursor_.require_line(wanted);
    if (take_memory_) take_memory_(bytes_for_lists);
  }

  bool take(std::string_view word) {
    return cursor_.peek() == word && !cursor_.token(word).empty();
  }

  void expect(std::string_view word) {
    const std::string wanted = "'" + std::string(word) + "'";
    if (!take(word)) fail_expecting(wanted, cursor_.token(wanted));
  }

  verify::Id heading(std::string_view word) {
    next_line("'" + std::string(word) + "'");
    expect(word);
    const std::string_view text = cursor_.token("a count");
    if (!to_id(text)) fail_expecting("a count below 2^31", text);
    return *to_id(text);
  }

  Rational number() {
    const std::string_view text = cursor_.token("a number");
    constexpr std::size_t bytes_for_fraction = 200;
    if (take_memory_ && text.size() > 15) take_memory_(bytes_for_fraction);
    try {
      return Rational(text);
    } catch (const ArgumentError&) {
      fail_expecting("an integer or p/q", text);
    }
  }

  Point point() {
    const auto on = [&](int axis) { return axis < known_.space ? number() : Rational(); };
    return Point{on(0), on(1), on(2), on(3)};
  }

  FaceId face_id() {
    const std::string_view text = cursor_.token("a face");
    const std::size_t dimension = verify::face_letters(known_.space).find(text[0]);
    const std::optional<verify::Id> id = to_id(text.substr(1));
    if (dimension == std::string_view::npos || !id) fail_expecting("a face, such as e7", text);
    return {static_cast<int>(dimension), *id};
  }

  verify::Id cell_id() {
    const FaceId id = face_id();
    if (id.dimension != known_.space) fail_expecting("a cell", name(id));
    return id.id;
  }

  std::vector<LabelEntry> label() {
    std::vector<LabelEntry> entries;
    while (!cursor_.at_line_end() && is_digit(cursor_.peek()[0])) {
      const std::string_view text = cursor_.token("a label");
      const std::string_view tetrahedron = text.substr(0, text.find(':'));
      LabelEntry entry{to_id(tetrahedron).value_or(0), 0};
      for (int k = 0; k < 4; ++k) {
        if (text.find(static_cast<char>('0' + k), tetrahedron.size()) != text.npos)
          entry.corners |= 1U << k;
      }
      if (entry.corners == 0 || spelling(entry) != text)
        fail_expecting("an input face, such as 7:013", text);
      if (entry.tetrahedron >= known_.tetrahedra.size()) {
        cursor_.fail("there is no " + std::string(verify::simplex_word(known_.space)) + ' ' +
                     std::string(tetrahedron));
      }
      entries.push_back(entry);
    }
    return entries;
  }

  std::vector<FaceId> boundary(FaceId owner) {
    std::vector<FaceId> entries;
    while (!cursor_.at_line_end()) {
      const FaceId entry = face_id();
      if (entry.dimension >= owner.dimension) fail_expecting("a lower face", name(entry));
      if (entry.id >= known_.boundaries[entry.dimension].size()) {
        cursor_.fail(name(owner) + " lists " + name(entry) + ", which is missing");
      }
      entries.push_back(entry);
    }
    std::ranges::sort(entries);
    return entries;
  }

  void face(FaceId id) {
    if (!take(name(id))) cursor_.fail(name(id) + " is missing: found " + excerpt(cursor_.peek()));
    if (id.dimension == 0) {
      expect("at");
      claims_.vertices.push_back(point());
    }
    if (id.dimension < known_.space) {
      expect("in");
      claims_.labels[id.dimension].push_back(label());
    }
    if (id.dimension == known_.space - 1) {
      expect("between");
      claims_.cells_beside.push_back({cell_id(), cell_id()});
    }
    if (id.dimension == known_.space && id.id > 0) {
      expect("volume");
      claims_.volumes.push_back(number());
    }
    if (id.dimension > 0) expect("boundary");
    claims_.boundaries[id.dimension].push_back(id.dimension > 0 ? boundary(id)
                                                                : std::vector<FaceId>());
  }

  TextCursor& cursor_;
  const Claims& known_;
  Claims& claims_;
  const verify::TakeMemory& take_memory_;
};

std::string text_of(const Point& point, int space) {
  std::string text = point[0].to_string();
  for (int axis = 1; axis < space; ++axis) (text += ' ') += point[axis].to_string();
  return text;
}

std::string line_of(const Claims& claims, FaceId id) {
  std::string line = claims.name(id);
  if (id.dimension == 0) line += " at " + text_of(claims.vertices[id.id], claims.space);
  if (id.dimension < claims.space) {
    line += " in";
    for (const LabelEntry entry : claims.labels[id.dimension][id.id]) line += ' ' + spelling(entry);
  }
  if (id.dimension == claims.space - 1) {
    line += " between";
    for (const verify::Id cell : claims.cells_beside[id.id])
      line += ' ' + claims.name({claims.space, cell});
  }
  if (id.dimension == claims.space && id.id > 0)
    line += " volume " + claims.volumes[id.id - 1].to_string();
  if (id.dimension > 0) line += " boundary";
  for (const FaceId entry : claims.boundaries[id.dimension][id.id])
    line += ' ' + claims.name(entry);
  return line + '\n';
}

}  // namespace

Claims parse_claims(SourceFile source, unsigned threads, const verify::TakeMemory& take_memory) {
  // The text, and about as much for the ids and digits that are read from it.
  if (take_memory) take_memory(2 * source.bytes.size());
  decode_text(source);
  try {
    const ReadOptions options{.threads = threads};
    TextCursor cursor(source, options);
    Claims claims;
    Parser(cursor, claims, claims, take_memory).parse();
    return claims;
  } catch (const FileError& error) {
    const bool has_begun = certificate_magic.starts_with(
        std::string_view(source.bytes).substr(0, certificate_magic.size()));
    if (!has_begun || source.bytes.find("\nend") != std::string::npos) throw;
    throw FileError(error.file(), error.line(), "the file is truncated: " + error.cause());
  }
}

void write_claims(const Claims& claims, OutputFile& output, unsigned threads) {
  // R^4 keeps version 1, which older releases read too.
  const int space = claims.space;
  output.write(std::string(certificate_magic) +
               (space == 4 ? " 1" : " 2\ndimension " + std::to_string(space)) + '\n' +
               std::string(verify::simplices_word(space)) + ' ' +
               std::to_string(claims.tetrahedra.size()) + '\n');
  const auto append_tetrahedron = [&](std::size_t id, std::string& text) {
    const Shape tetrahedron = claims.tetrahedra[id];
    for (int k = 0; k < space; ++k)
      text += text_of(tetrahedron.point(k), space) + (k + 1 < space ? "  " : "\n");
  };
  output.write_each(claims.tetrahedra.size(), append_tetrahedron, threads);
  for (int dimension = 0; dimension <= space; ++dimension) {
    const std::size_t count = claims.boundaries[dimension].size();
    output.write(std::string(heading_of(dimension, space)) + ' ' + std::to_string(count) + '\n');
    output.write_each(
        count,
        [&](verify::Id id, std::string& text) {
          text += line_of(claims, {dimension, id});
        },
        threads);
  }
  output.write("end\n");
}

}  // namespace exact4::detail
