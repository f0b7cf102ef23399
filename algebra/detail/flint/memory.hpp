#pragma once

namespace exact4::detail::flint {

/// GMP and FLINT abort when they get no memory, and no exception may pass through them. After this
/// they call `end`, which must not return. It holds for the whole process, so only a program's main
/// may ask for it.
void when_memory_runs_out(void (*end)());

}  // namespace exact4::detail::flint
