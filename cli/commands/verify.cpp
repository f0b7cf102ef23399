#include <cli/command.hpp>
#include <cli/memory_limit.hpp>
#include <cli/meter.hpp>
#include <exact4/io/certificate.hpp>

namespace exact4::cli {
namespace {

class Verify : public Command {
 public:
  Manual manual() const override {
    return {
        "verify", "Check that a certificate proves a file's arrangement",
        R"(A pass proves every face, label, incidence, vertex and volume in the certificate, and that no face
is missing. The checker shares no geometric code with arrange. For any other certificate, foreign or
truncated ones too, it prints the first fault and ends with status 1.

Examples:
  exact4 arrange polytope.off -o polytope.cert
  exact4 verify polytope.off polytope.cert)"};
  }

  void declare(Flags& flags) override {
    flags.argument("FILE", path_, "What arrange was given");
    flags.argument("CERTIFICATE", certificate_, "What arrange wrote");
    declare_memory_flag(flags, max_bytes_);
  }

  void run(Session& session) override {
    const Settings& settings = session.settings();
    refuse_overwrite("-o", settings.output, certificate_);
    session.claim_input(certificate_);
    OutputFile& output = session.output();
    const SimplexFile file = session.read_simplices(path_);
    std::optional<std::string> fault;
    try {
      Meter meter("verifying");
      const Stopwatch stopwatch(session.work_seconds());
      fault = verify_certificate(file.simplices, certificate_, settings.threads, meter.progress(),
                                 max_bytes_, static_cast<int>(settings.dimension));
    } catch (const MemoryLimitError& error) {
      fail_naming_memory_flag(error);
    } catch (const ArgumentError& error) {
      throw FileError(input_name(path_), 0, error.what());
    }
    if (fault) session.note_fault();
    output.write(fault ? "fault: " + *fault + '\n' : "verified\n");
  }

 private:
  std::string path_;
  std::string certificate_;
  std::size_t max_bytes_ = ArrangementOptions().max_bytes;
};

const Registration<Verify> verify_command;

}  // namespace
}  // namespace exact4::cli
