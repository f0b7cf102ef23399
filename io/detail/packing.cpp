#include <exact4/io/detail/packing.hpp>

#include <minizip/unzip.h>
#include <zlib.h>

#include <algorithm>
#include <array>
#include <cstdio>
#include <memory>
#include <new>

#include <exact4/kernel/detail/interrupt_access.hpp>
#include <exact4/kernel/error.hpp>

namespace exact4::detail {
namespace {

constexpr std::size_t unpacking_step = std::size_t{1} << 16;

using Archive = std::unique_ptr<void, int (*)(unzFile)>;

Archive open_archive(const std::string& bytes) {
  zlib_filefunc64_def calls{};
  fill_fopen64_filefunc(&calls);
  calls.zopen64_file = [](voidpf, const void* opened, int) -> voidpf {
    const auto& held = *static_cast<const std::string*>(opened);
    return fmemopen(const_cast<char*>(held.data()), held.size(), "rb");
  };
  return {unzOpen2_64(&bytes, &calls), unzClose};
}

}  // namespace

void inflate_onto(std::string& bytes, std::string_view packed, const std::string& file) {
  z_stream stream{};
  constexpr int with_either_header = 32;
  if (inflateInit2(&stream, MAX_WBITS + with_either_header) != Z_OK) throw std::bad_alloc();
  const std::unique_ptr<z_stream, int (*)(z_streamp)> ender(&stream, inflateEnd);
  std::string block(unpacking_step, '\0');
  for (int status = Z_OK; status != Z_STREAM_END;) {
    InterruptAccess::poll();
    const auto offered = static_cast<uInt>(std::min(packed.size(), unpacking_step));
    stream.next_in = reinterpret_cast<Bytef*>(const_cast<char*>(packed.data()));
    stream.avail_in = offered;
    stream.next_out = reinterpret_cast<Bytef*>(block.data());
    stream.avail_out = unpacking_step;
    status = inflate(&stream, Z_NO_FLUSH);
    if (status == Z_MEM_ERROR) throw std::bad_alloc();
    if (status != Z_OK && status != Z_STREAM_END) {
      throw FileError(file, 0,
                      status == Z_BUF_ERROR ? "the compressed data is truncated"
                                            : "the compressed data is damaged");
    }
    bytes.append(block, 0, unpacking_step - stream.avail_out);
    packed.remove_prefix(offered - stream.avail_in);
    // gzip allows zeros after the last stream.
    if (status == Z_STREAM_END && packed.find_first_not_of('\0') != std::string_view::npos)
      status = inflateReset(&stream);
  }
}

std::vector<SourceFile> unzip(const SourceFile& archive, std::string_view ending) {
  const Archive zip = open_archive(archive.bytes);
  if (!zip) return {};
  const auto require = [&](bool holds) {
    if (!holds) throw FileError(archive.name, 0, "the zip archive is damaged");
  };
  std::vector<SourceFile> members;
  std::string block(unpacking_step, '\0');
  std::size_t total = 0;
  for (int status = unzGoToFirstFile(zip.get()); status != UNZ_END_OF_LIST_OF_FILE;
       status = unzGoToNextFile(zip.get())) {
    std::array<char, 256> name{};
    require(status == UNZ_OK &&
            unzGetCurrentFileInfo64(zip.get(), nullptr, name.data(), name.size() - 1, nullptr, 0,
                                    nullptr, 0) == UNZ_OK);
    SourceFile& member = members.emplace_back(SourceFile{name.data(), {}});
    if (!member.name.ends_with(ending)) return {};
    member.name.resize(member.name.size() - ending.size());
    require(unzOpenCurrentFile(zip.get()) == UNZ_OK);
    for (int count = 1; count > 0;) {
      InterruptAccess::poll();
      count = unzReadCurrentFile(zip.get(), block.data(), unpacking_step);
      // Only members that overlap can pass that factor.
      require(count >= 0 &&
              (total += static_cast<std::size_t>(count)) / most_inflation <= archive.bytes.size());
      member.bytes.append(block, 0, static_cast<std::size_t>(count));
    }
    require(unzCloseCurrentFile(zip.get()) == UNZ_OK);
  }
  return members;
}

}  // namespace exact4::detail
