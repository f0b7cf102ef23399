#include <exact4/render/detail/slice_picture.hpp>

#include <png.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include <exact4/kernel/detail/batch.hpp>
#include <exact4/kernel/detail/parallel.hpp>
#include <exact4/kernel/error.hpp>
#include <exact4/kernel/numbers/vector.hpp>
#include <exact4/structures/index.hpp>

// The scene is scaled into the unit ball, above a floor. Each pixel has 2 x 2 samples, and each
// sample shoots three rays: from the eye, to the sun and to the sky. The last two are averaged over
// the nearby samples on the same plane.
namespace exact4::detail {
namespace {

Vector3 unit(const Vector3& vector) {
  const double square = dot(vector, vector);
  return square > 0 ? vector * (1 / std::sqrt(square)) : vector;
}

Vector3 towards(double azimuth, double elevation) {
  const double round = azimuth * std::numbers::pi / 180, up = elevation * std::numbers::pi / 180;
  return {std::cos(round) * std::cos(up), std::sin(round) * std::cos(up), std::sin(up)};
}

/// Evenly spread over the sphere, with a period of 8 samples each way.
Vector3 scattered(std::size_t column, std::size_t row) {
  const auto k = static_cast<double>(column % 8 * 8 + row % 8);
  const double z = 1 - (2 * k + 1) / 64, angle = k * std::numbers::pi * (3 - std::sqrt(5.0));
  return {std::sqrt(1 - z * z) * std::cos(angle), std::sqrt(1 - z * z) * std::sin(angle), z};
}

/// A hue for each normal, so that a cell keeps its colour as the hyperplane moves.
Vector3 paint(const Vector3& normal) {
  const double phase = dot(normal, {2.3, -1.9, 2.9});
  return {0.52 + 0.42 * std::cos(phase - 2.4), 0.40 + 0.22 * std::cos(phase - 3.6),
          0.40 + 0.32 * std::cos(phase - 5.6)};
}

void add_point(std::vector<double>& coordinates, const Vector3& point, double w = 0) {
  coordinates.insert(coordinates.end(), {point[0], point[1], point[2], w});
}

struct ImageSample {
  enum class Kind { sky, floor, solid } kind = Kind::sky;
  Vector3 position{};
  Vector3 normal{};
  bool sees_sun = true;
  bool sees_sky = true;

  bool shares_plane_with(const ImageSample& other, bool is_smooth) const {
    return kind == other.kind &&
           (kind != Kind::solid ||
            (dot(normal, other.normal) > (is_smooth ? 0.85 : 0.9995) &&
             std::abs(dot(normal, position - other.position)) < (is_smooth ? 1e-2 : 1e-3)));
  }
};

class Renderer {
 public:
  Renderer(const Mesh& triangles, const Framing& framing, const PictureOptions& options)
      : width_(2 * options.size),
        is_smooth_(options.smooth),
        back_(towards(options.azimuth, options.elevation)),
        right_(towards(options.azimuth + 90, 0)),
        sun_(towards(options.azimuth - 42, 58)),
        index_(lift(triangles, framing), {.engine = Engine::bvh, .threads = options.threads}) {
    if (options.framing) floor_ = -1;
    floor_ -= 0.02;
  }

  /// Writes the rows of pixels from `first` up to `last`.
  void render(std::size_t first, std::size_t last, std::vector<png_byte>& pixels) const {
    const std::size_t top = 2 * first - std::min(2 * first, blur);
    std::vector<ImageSample> samples;
    for (std::size_t row = top; row < std::min(2 * last + blur, width_); ++row) shoot(row, samples);
    for (std::size_t pixel = first * width_ / 2; pixel < last * width_ / 2; ++pixel) {
      Vector3 sum{};
      for (std::size_t k = 0; k < 4; ++k) {
        sum =
            sum + shade(samples, 2 * pixel % width_ + k % 2, 2 * pixel / width_ * 2 + k / 2 - top);
      }
      std::size_t byte = 3 * pixel;
      for (const double light : sum) {
        pixels[byte++] = std::lround(255 * std::pow(std::clamp(light / 4, 0.0, 1.0), 1 / 2.2));
      }
    }
  }

 private:
  static constexpr std::size_t blur = 4;
  static constexpr double eye_distance = 6;

  /// A ray and a triangle in one hyperplane are a degenerate pair. So each triangle becomes the
  /// section at w = 0 of a tetrahedron; on a grid of 2^-32 that is exact, and leaves no cracks.
  Shapes lift(const Mesh& triangles, const Framing& framing) {
    const auto place = [&](std::uint32_t vertex) {
      const auto along = [&](std::size_t axis) {
        const double offset = triangles.vertices[vertex].to_doubles()[axis] - framing.centre[axis];
        return std::round(offset / framing.radius * 0x1p32) * 0x1p-32;
      };
      return Vector3{along(0), along(1), along(2)};
    };
    std::vector<double> coordinates;
    for (std::size_t id = 0; id < triangles.size(); ++id) {
      const std::uint32_t* corners = &triangles.corners[3 * id];
      const Vector3 a = place(corners[0]), b = place(corners[1]), c = place(corners[2]);
      const Vector3 normal = unit(cross(b - a, c - a));
      if (dot(normal, normal) == 0) continue;
      normals_.push_back(normal);
      add_point(coordinates, a, 0x1p-4);
      for (const Vector3& corner : {a, b, c}) {
        add_point(coordinates, corner + (corner - a) * 0x1p-6, -0x1p-10);
        floor_ = std::min(floor_, corner[2]);
      }
    }
    return {4, std::move(coordinates)};
  }

  void shoot(std::size_t row, std::vector<ImageSample>& samples) const {
    const Vector3 eye = back_ * eye_distance, up = cross(back_, right_);
    const auto across = [&](std::size_t k) { return 1.16 * ((2.0 * k + 1) / width_ - 1); };
    const auto aim = [&](std::size_t column) {
      return right_ * across(column) - up * (across(row) + 0.07);
    };
    std::vector<double> rays;
    for (std::size_t column = 0; column < width_; ++column) {
      add_point(rays, eye);
      add_point(rays, aim(column));
    }
    const auto hits = index_.first_hit(Shapes(2, std::move(rays), ShapeKind::ray));

    std::vector<double> segments;
    for (std::size_t column = 0; column < width_; ++column) {
      const Vector3 way = aim(column) - eye;
      ImageSample& sample = samples.emplace_back(ImageSample{ImageSample::Kind::sky, eye, back_});
      if (const auto& hit = hits[column]) {
        const Vector3& normal = normals_[hit->id];
        sample = {ImageSample::Kind::solid, eye + way * hit->parameter.to_double(),
                  dot(normal, way) > 0 ? normal * -1 : normal};
      } else if (way[2] < -0.01 && eye[2] > floor_) {
        sample = {ImageSample::Kind::floor, eye + way * ((floor_ - eye[2]) / way[2]), {0, 0, 1}};
      }
      const Vector3 start = sample.position + sample.normal * 1e-5, jitter = scattered(column, row);
      for (const Vector3& reach : {(sun_ + jitter * 0.1) * 4, unit(sample.normal + jitter) * 1.2}) {
        add_point(segments, start);
        add_point(segments, start + reach);
      }
    }
    const std::vector<bool> blocked = index_.detect(Shapes(2, std::move(segments)));
    for (std::size_t column = 0; column < width_; ++column) {
      ImageSample& sample = samples[samples.size() - width_ + column];
      sample.sees_sun = !blocked[2 * column];
      sample.sees_sky = !blocked[2 * column + 1];
    }
  }

  Vector3 shade(const std::vector<ImageSample>& samples, std::size_t column,
                std::size_t row) const {
    const ImageSample& own = samples[row * width_ + column];
    const std::size_t rows = samples.size() / width_;
    double count = 0, sun = 0, sky = 0;
    bool is_on_edge = false;
    for (std::size_t y = row - std::min(row, blur); y < std::min(row + blur, rows); ++y) {
      for (std::size_t x = column - std::min(column, blur); x < std::min(column + blur, width_);
           ++x) {
        const ImageSample& other = samples[y * width_ + x];
        if (own.shares_plane_with(other, is_smooth_)) {
          count += 1;
          sun += other.sees_sun;
          sky += other.sees_sky;
        } else if (std::max(x, column) - std::min(x, column) + std::max(y, row) -
                       std::min(y, row) <=
                   1) {
          is_on_edge = true;
        }
      }
    }
    sun /= count;
    sky /= count;
    if (own.kind != ImageSample::Kind::solid) {
      return Vector3{0.30, 0.33, 0.40} + Vector3{0.36, 0.35, 0.33} * sky +
             Vector3{0.31, 0.29, 0.24} * sun;
    }
    const Vector3 to_eye = unit(back_ * eye_distance - own.position);
    const double diffuse = 0.72 * sun * std::max(0.0, dot(own.normal, sun_)) +
                           (0.1 + 0.9 * sky) * (0.30 + 0.08 * own.normal[2]) +
                           0.22 * sky * std::max(0.0, dot(own.normal, to_eye));
    const double gloss =
        0.2 * sun * std::pow(std::max(0.0, dot(own.normal, unit(sun_ + to_eye))), 40);
    const Vector3 colour = paint(own.normal) * diffuse + Vector3{gloss, gloss, gloss};
    return is_on_edge ? colour * 0.16 : colour;
  }

  std::size_t width_;
  bool is_smooth_;
  Vector3 back_, right_, sun_;
  double floor_ = 0;
  std::vector<Vector3> normals_;
  Index index_;  // Last, as lift() fills the members above.
};

}  // namespace

std::string png_of_triangles(const Mesh& triangles, const Framing& framing,
                             const PictureOptions& options) {
  if (options.size == 0 || options.size > PictureOptions::max_size) {
    throw ArgumentError("a picture must be 1 to " + std::to_string(PictureOptions::max_size) +
                        " pixels wide");
  }
  if (!std::isfinite(options.azimuth) || !(std::abs(options.elevation) <= 90)) {
    throw ArgumentError("a view needs a finite azimuth, and an elevation from -90 to 90 degrees");
  }
  if (!(framing.radius > 0) || !std::isfinite(framing.radius)) {
    throw ArgumentError("a picture's framing needs a finite, positive radius");
  }
  std::vector<png_byte> pixels(3 * options.size * options.size);
  with_threads(options.threads, [&] {
    const Renderer renderer(triangles, framing, options);
    parallel_for(options.size, 40, options.progress, [&](std::size_t first, std::size_t last) {
      renderer.render(first, last, pixels);
    });
  });

  png_image image{};
  image.version = PNG_IMAGE_VERSION;
  image.width = image.height = options.size;
  image.format = PNG_FORMAT_RGB;
  png_alloc_size_t size = PNG_IMAGE_PNG_SIZE_MAX(image);
  std::string bytes(size, '\0');
  if (png_image_write_to_memory(&image, bytes.data(), &size, 0, pixels.data(), 0, nullptr) == 0) {
    throw Error(std::string("cannot encode the picture: ") + image.message);
  }
  bytes.resize(size);
  return bytes;
}

}  // namespace exact4::detail
