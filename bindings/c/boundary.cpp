#include "boundary.hpp"

#include <algorithm>
#include <array>
#include <cstdio>
#include <cstdlib>
#include <new>

namespace exact4::detail::c_api {
namespace {

// Fixed, since it must be written when memory has run out.
thread_local std::array<char, 1024> last_error;

exact4_status fail(exact4_status status, const char* message) {
  std::snprintf(last_error.data(), last_error.size(), "%s", message);
  return status;
}

}  // namespace

exact4_status status_of_exception() noexcept {
  try {
    throw;
  } catch (const ArgumentError& error) {
    return fail(EXACT4_BAD_ARGUMENT, error.what());
  } catch (const FileError& error) {
    return fail(EXACT4_BAD_FILE, error.what());
  } catch (const LimitError& error) {
    return fail(EXACT4_LIMIT_REACHED, error.what());
  } catch (const std::bad_alloc&) {
    return fail(EXACT4_OUT_OF_MEMORY, "out of memory");
  } catch (const std::exception& error) {
    return fail(EXACT4_INTERNAL_ERROR, error.what());
  } catch (...) {
    return fail(EXACT4_INTERNAL_ERROR, "an unknown exception");
  }
}

Shapes to_shapes(const exact4_shapes* shapes, const char* name) {
  const exact4_shapes& given = single(shapes, name);
  constexpr std::array kinds{ShapeKind::simplex, ShapeKind::ray, ShapeKind::flat};
  if (given.kind < 0 || given.kind >= std::ssize(kinds)) {
    throw ArgumentError(std::string(name) + " has the unknown kind " + std::to_string(given.kind));
  }
  const auto points = static_cast<std::size_t>(std::max(given.points, 0));
  const Shapes none(points, {}, kinds[given.kind]);  // Refuses a bad count before it is a width.
  const auto coordinates = array(given.coordinates, given.count, 4 * points, "coordinates");
  return {points, {coordinates.begin(), coordinates.end()}, none.kind()};
}

void* allocate(std::size_t bytes) {
  void* memory = std::malloc(std::max<std::size_t>(bytes, 1));
  if (memory == nullptr) throw std::bad_alloc();
  return memory;
}

}  // namespace exact4::detail::c_api

const char* exact4_last_error() { return exact4::detail::c_api::last_error.data(); }

const char* exact4_version() { return EXACT4_VERSION; }

void exact4_free(void* memory) { std::free(memory); }
