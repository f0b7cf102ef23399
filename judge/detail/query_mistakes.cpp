#include <algorithm>
#include <cmath>

#include <exact4/judge/detail/blame.hpp>
#include <exact4/judge/detail/judging.hpp>
#include <exact4/judge/mistakes.hpp>

namespace exact4 {
namespace {

using detail::blame;
using detail::blame_at;
using detail::judge_each;
using detail::Suspects;
using std::to_string;
using Verdict = std::optional<Mistake>;

Mistake wrong_number(const Suspects& suspects, const Shape& query, bool is_too_low,
                     const std::string& complaint) {
  const std::vector<Id> met = suspects.index.report(query);
  const std::optional<Id> suspect = is_too_low ? detail::narrowest_hit(suspects.index, query, met)
                                               : detail::narrowest_miss(suspects.index, query, met);
  return suspect ? blame(suspects, query, *suspect, complaint) : Mistake{.explanation = complaint};
}

Mistake no_such_object(const Suspects& suspects, Id id) {
  return {.explanation = "names object " + to_string(id) + ", but there are only " +
                         to_string(suspects.index.objects().size())};
}

Verdict judge_report(const Suspects& suspects, const Shape& query, std::vector<Id> given,
                     const std::vector<Id>& met) {
  std::ranges::sort(given);
  const auto [claimed, real] = std::ranges::mismatch(given, met);
  if (real != met.end() && (claimed == given.end() || *real < *claimed)) {
    return blame(suspects, query, *real, "misses object " + to_string(*real));
  }
  if (claimed == given.end()) return {};
  if (*claimed >= suspects.index.objects().size()) return no_such_object(suspects, *claimed);
  const bool is_repeat = claimed != given.begin() && *(claimed - 1) == *claimed;
  return blame(suspects, query, *claimed,
               "reports object " + to_string(*claimed) +
                   (is_repeat ? " twice" : ", which the query does not meet"));
}

Verdict judge_any(const Suspects& suspects, const Shape& query, const std::optional<Id>& given,
                  const std::vector<Id>& met) {
  if (!given) return judge_report(suspects, query, {}, met);
  if (std::ranges::binary_search(met, *given)) return {};
  return judge_report(suspects, query, {*given}, {});
}

bool stands_for(const Rational& given, const Rational& exact, const Rational& tolerance) {
  if (std::isfinite(exact.to_double()) && given == exact.to_double()) return true;
  return given - exact <= tolerance && exact - given <= tolerance;
}

Verdict judge_first(const Suspects& suspects, const Shape& path, const std::optional<Hit>& given,
                    const std::optional<Hit>& real, const Rational& tolerance) {
  if (!given && !real) return {};
  const auto blame_real = [&](const std::string& complaint) {
    return blame_at(suspects, path, real->parameter, real->id, complaint);
  };
  if (!given) return blame_real("finds no hit, but object " + to_string(real->id) + " is hit");
  if (given->id >= suspects.index.objects().size()) return no_such_object(suspects, given->id);

  const std::string names = "names object " + to_string(given->id);
  const std::optional<Contact> named = contact(path, suspects.index.objects()[given->id]);
  if (!named) return blame(suspects, path, given->id, names + ", which the query does not meet");
  if (named->enter > real->parameter) {
    return blame_real(names + ", first met at t = " + named->enter.to_string() + ", but object " +
                      to_string(real->id) + " comes before it");
  }
  if (given->id != real->id) return blame_real(names + ", but a lesser id is hit at the same t");
  if (stands_for(given->parameter, real->parameter, tolerance)) return {};
  return blame_real("has the right object, but the wrong t");
}

bool covers(const std::vector<Contact>& pieces, const Rational& t) {
  return std::ranges::any_of(pieces, [&](const Contact& piece) {
    return piece.enter <= t && (!piece.leave || t <= *piece.leave);
  });
}

/// The ends of all pieces, a t between each two, and one past them all: if two lists cover
/// different sets, they differ at one of these.
std::vector<Rational> telling_parameters(const std::vector<Contact>& one,
                                         const std::vector<Contact>& other) {
  std::vector<Rational> ends;
  for (const std::vector<Contact>* pieces : {&one, &other}) {
    for (const Contact& piece : *pieces) {
      ends.push_back(piece.enter);
      if (piece.leave) ends.push_back(*piece.leave);
    }
  }
  std::ranges::sort(ends);
  for (std::size_t i = 0, count = ends.size(); i < count; ++i) {
    ends.push_back(i + 1 < count ? (ends[i] + ends[i + 1]) / 2 : ends[i] + 1);
  }
  return ends;
}

/// The pieces, with each end that stands for a real one replaced by it.
std::vector<Contact> snapped(std::vector<Contact> given, const std::vector<Contact>& real,
                             const Rational& tolerance) {
  for (Contact& piece : given) {
    const auto enters = std::ranges::find_if(real, [&](const Contact& other) {
      return stands_for(piece.enter, other.enter, tolerance);
    });
    const auto leaves = std::ranges::find_if(real, [&](const Contact& other) {
      return piece.leave && other.leave && stands_for(*piece.leave, *other.leave, tolerance);
    });
    if (enters != real.end()) piece.enter = enters->enter;
    if (leaves != real.end()) piece.leave = leaves->leave;
  }
  return given;
}

Verdict judge_hits(const Suspects& suspects, const Shape& path, const std::vector<Contact>& given,
                   const std::vector<Contact>& real, const Rational& tolerance) {
  const auto agree = [&](const Contact& one, const Contact& exact) {
    return stands_for(one.enter, exact.enter, tolerance) &&
           (one.leave && exact.leave ? stands_for(*one.leave, *exact.leave, tolerance)
                                     : one.leave == exact.leave);
  };
  const auto [wrong, right] = std::ranges::mismatch(given, real, agree);
  if (wrong == given.end() && right == real.end()) return {};

  const auto blame_contact = [&](const Rational& t, const std::string& complaint) {
    return blame_at(suspects, path, t, suspects.index.report(detail::point_at(path, t))[0],
                    complaint);
  };
  const std::vector<Contact> claimed = snapped(given, real, tolerance);
  for (const Rational& t : telling_parameters(claimed, real)) {
    if (covers(claimed, t) == covers(real, t)) continue;
    if (covers(real, t)) return blame_contact(t, "misses a contact");
    const std::string complaint = "claims a contact at t = " + t.to_string();
    if (t < 0 || (t > 1 && path.kind() == ShapeKind::simplex)) {
      return Mistake{.explanation = complaint + ", which is not on the query"};
    }
    const std::optional<Id> suspect =
        detail::narrowest_miss(suspects.index, detail::point_at(path, t), {});
    if (!suspect) return Mistake{.explanation = complaint + ", but there are no objects"};
    return blame_at(suspects, path, t, *suspect, complaint + ", where there is no object");
  }
  const std::string complaint = "has " + to_string(given.size()) + " pieces for " +
                                to_string(real.size()) + ": they must be apart, and in order";
  const Rational& t = wrong != given.end() ? claimed[wrong - given.begin()].enter : right->enter;
  return covers(real, t) ? blame_contact(t, complaint) : Mistake{.explanation = complaint};
}

}  // namespace

std::vector<Mistake> find_mistakes(const Index& index, const Shapes& queries,
                                   const std::vector<bool>& answers, std::size_t dimension) {
  const std::vector<bool> real = index.detect(queries);
  return judge_each(queries.size(), answers.size(), [&](std::size_t i) -> Verdict {
    if (answers[i] == real[i]) return {};
    return wrong_number(
        {index, dimension}, queries[i], real[i],
        real[i] ? "says 0, but the query meets an object" : "says 1, but the query meets nothing");
  });
}

std::vector<Mistake> find_mistakes(const Index& index, const Shapes& queries,
                                   const std::vector<std::size_t>& answers, std::size_t dimension) {
  const std::vector<std::size_t> real = index.count(queries);
  return judge_each(queries.size(), answers.size(), [&](std::size_t i) -> Verdict {
    if (answers[i] == real[i]) return {};
    return wrong_number(
        {index, dimension}, queries[i], answers[i] < real[i],
        "counts " + to_string(answers[i]) + ", but the query meets " + to_string(real[i]));
  });
}

std::vector<Mistake> find_mistakes(const Index& index, const Shapes& queries,
                                   const std::vector<std::vector<Id>>& answers,
                                   std::size_t dimension) {
  const std::vector<std::vector<Id>> real = index.report(queries);
  return judge_each(queries.size(), answers.size(), [&](std::size_t i) {
    return judge_report({index, dimension}, queries[i], answers[i], real[i]);
  });
}

std::vector<Mistake> find_mistakes(const Index& index, const Shapes& queries,
                                   const std::vector<std::optional<Id>>& answers,
                                   std::size_t dimension) {
  const std::vector<std::vector<Id>> real = index.report(queries);
  return judge_each(queries.size(), answers.size(), [&](std::size_t i) {
    return judge_any({index, dimension}, queries[i], answers[i], real[i]);
  });
}

std::vector<Mistake> find_mistakes(const Index& index, const Shapes& paths,
                                   const std::vector<std::optional<Hit>>& answers,
                                   const Rational& tolerance, std::size_t dimension) {
  detail::require_tolerance(tolerance);
  const std::vector<std::optional<Hit>> real = index.first_hit(paths);
  return judge_each(paths.size(), answers.size(), [&](std::size_t i) {
    return judge_first({index, dimension}, paths[i], answers[i], real[i], tolerance);
  });
}

std::vector<Mistake> find_mistakes(const Index& index, const Shapes& paths,
                                   const std::vector<std::vector<Contact>>& answers,
                                   const Rational& tolerance, std::size_t dimension) {
  detail::require_tolerance(tolerance);
  const std::vector<std::vector<Contact>> real = index.all_hits(paths);
  return judge_each(paths.size(), answers.size(), [&](std::size_t i) {
    return judge_hits({index, dimension}, paths[i], answers[i], real[i], tolerance);
  });
}

}  // namespace exact4
