// A temporary directory that goes, with its files, when its owner does.

#ifndef PRIMEAP_SERVER_TESTING_SCRATCH_DIRECTORY_H_
#define PRIMEAP_SERVER_TESTING_SCRATCH_DIRECTORY_H_

#include <string>

namespace primeap::server {

class ScratchDirectory {
 public:
  ScratchDirectory();
  ~ScratchDirectory();

  ScratchDirectory(const ScratchDirectory&) = delete;
  ScratchDirectory& operator=(const ScratchDirectory&) = delete;

  std::string Path(const std::string& name) const { return root_ + "/" + name; }

  // Writes a file, and the directories above it. Returns its path.
  std::string Write(const std::string& name, const std::string& text) const;

 private:
  std::string root_;
};

// Empty if the file cannot be read.
std::string ReadWholeFile(const std::string& path);

}  // namespace primeap::server

#endif  // PRIMEAP_SERVER_TESTING_SCRATCH_DIRECTORY_H_
