#pragma once

#include <exact4/io/detail/text.hpp>
#include <exact4/io/output_file.hpp>
#include <exact4/verify/detail/claims.hpp>

namespace exact4::detail {

/// Throws FileError unless the bytes are a well-formed certificate.
verify::Claims parse_claims(SourceFile source, unsigned threads = 1,
                            const verify::TakeMemory& take_memory = {});

void write_claims(const verify::Claims& claims, OutputFile& output, unsigned threads = 1);

}  // namespace exact4::detail
