#pragma once

#include <string>
#include <vector>

#include <exact4/io/read.hpp>
#include <exact4/predicates/moving_pair.hpp>

namespace exact4 {

struct MovingPairFile {
  std::vector<MovingPair> pairs;
  FileInfo info;
};

/// Reads a table or .npy file with the 24 numbers of a MovingPair in each row, or the CSV of the
/// collision benchmark of Wang et al.: eight rows a pair, each xnum,xden,ynum,yden,znum,zden,truth.
/// The truth is ignored. Paths and errors are as for read_simplices().
MovingPairFile read_moving_pair_file(const std::string& path, PairKind kind,
                                     const ReadOptions& options = {});

}  // namespace exact4
