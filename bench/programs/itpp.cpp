// Usage: itpp ALIST K PUNCTURED EBN0 ITERATIONS SECONDS SEED. Prints frames, frame errors and seconds.
// Sends all-zero words through AWGN into the IT++ decoder. The first PUNCTURED bits are not sent.
#include <itpp/itcomm.h>

#include <chrono>
#include <cstdio>

int main(int argc, char** argv) {
  if (argc != 8) return 2;
  const int k = atoi(argv[2]), punctured = atoi(argv[3]);
  itpp::LDPC_Parity h(argv[1], "alist");
  itpp::LDPC_Code code(&h, nullptr, false);
  code.set_exit_conditions(atoi(argv[5]), true, true);
  itpp::RNG_reset(atoi(argv[7]));
  const int n = code.get_nvar();
  const double mean = 4.0 * k / (n - punctured) * pow(10, atof(argv[4]) / 10);

  long frames = 0, errors = 0;
  double seconds = 0;
  itpp::QLLRvec posterior;
  for (const auto start = std::chrono::steady_clock::now(); seconds < atof(argv[6]); frames++) {
    itpp::vec llr = mean + sqrt(2 * mean) * itpp::randn(n);
    for (int i = 0; i < punctured; i++) llr[i] = 0;
    code.bp_decode(code.get_llrcalc().to_qllr(llr), posterior);
    errors += itpp::min(posterior.left(k)) <= 0;
    seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  }
  printf("%ld %ld %f\n", frames, errors, seconds);
}
