#include <bench/peer/pari.hpp>

#include <string>

// Last, because its macros have common names.
#include <pari/pari.h>

namespace exact4::bench::peer {
namespace {

void start_pari() {
  // PARI must not replace GMP's allocator, which exact4 shares, nor take over signals.
  [[maybe_unused]] static const bool started = [] {
    pari_init_opts(std::size_t{1} << 28, 0, INIT_DFTm | INIT_noINTGMPm | INIT_noIMTm);
    return true;
  }();
}

GEN solve(GEN polynomial) { return realroots(polynomial, nullptr, nbits2prec(64)); }

Rational exact_value(GEN real) {
  if (signe(real) == 0) return {};
  long shift = 0;
  GEN mantissa = mantissa_real(real, &shift);
  char* const printed = GENtostr(gmul2n(mantissa, -shift));
  const std::string text = printed;
  pari_free(printed);
  return Rational(text);
}

}  // namespace

PariPolynomials::PariPolynomials(std::span<const Univariate> polynomials) {
  start_pari();
  for (const Univariate& polynomial : polynomials) {
    const pari_sp top = avma;
    polynomials_.push_back(gclone(gp_read_str(polynomial.to_string().c_str())));
    set_avma(top);
  }
}

PariPolynomials::~PariPolynomials() {
  for (GEN polynomial : polynomials_) gunclone(polynomial);
}

void PariPolynomials::solve_all() const {
  const pari_sp top = avma;
  for (GEN polynomial : polynomials_) {
    solve(polynomial);
    set_avma(top);
  }
}

std::vector<Rational> PariPolynomials::roots(std::size_t index) const {
  const pari_sp top = avma;
  GEN found = solve(polynomials_[index]);
  std::vector<Rational> values;
  for (long i = 1; i < lg(found); ++i) values.push_back(exact_value(gel(found, i)));
  set_avma(top);
  return values;
}

}  // namespace exact4::bench::peer
