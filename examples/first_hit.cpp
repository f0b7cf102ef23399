#include <exact4/exact4.hpp>
#include <iostream>

int main() {
  const exact4::Index index(exact4::read_simplices("polytope.off"));
  const exact4::Ray ray{exact4::Point{0, 0, 0, 0}, exact4::Point{3, 3, 3, 3}};
  if (const auto hit = index.first_hit(ray)) std::cout << hit->id << ' ' << hit->parameter << '\n';
}
