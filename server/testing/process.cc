#include "server/testing/process.h"

#include <fcntl.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <system_error>
#include <thread>

namespace primeap::server {
namespace {

using std::chrono::milliseconds;
using std::chrono::steady_clock;

std::vector<char*> NullTerminated(std::vector<std::string>& strings) {
  std::vector<char*> pointers;
  pointers.reserve(strings.size() + 1);
  for (std::string& string : strings) pointers.push_back(string.data());
  pointers.push_back(nullptr);
  return pointers;
}

}  // namespace

Process::Process(std::vector<std::string> command,
                 std::vector<std::string> environment) {
  for (char** entry = environ; *entry != nullptr; ++entry) {
    if (!std::string_view(*entry).starts_with("PRIMEAP_")) {
      environment.emplace_back(*entry);
    }
  }
  const std::vector<char*> argv = NullTerminated(command);
  const std::vector<char*> envp = NullTerminated(environment);
  const std::string output = directory_.Write("output", "");

  // Unlike fork, vfork runs none of gRPC's fork handlers; unlike posix_spawn,
  // it lets the child ask to die with its parent.
  const pid_t pid = vfork();
  if (pid == 0) {
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    dup2(open("/dev/null", O_RDONLY | O_CLOEXEC), STDIN_FILENO);
    dup2(open(output.c_str(), O_WRONLY | O_APPEND | O_CLOEXEC), STDOUT_FILENO);
    dup2(STDOUT_FILENO, STDERR_FILENO);
    execvpe(argv[0], argv.data(), envp.data());
    _exit(127);
  }
  if (pid < 0) throw std::system_error(errno, std::generic_category(), "vfork");
  pid_ = pid;
}

Process::~Process() {
  if (exit_code_) return;
  Signal(SIGKILL);
  waitpid(pid_, nullptr, 0);
}

void Process::Signal(int signal) const {
  if (!exit_code_) kill(pid_, signal);
}

std::optional<int> Process::Wait(milliseconds timeout) {
  const auto deadline = steady_clock::now() + timeout;
  while (!exit_code_) {
    int status = 0;
    if (waitpid(pid_, &status, WNOHANG) == pid_) {
      exit_code_ =
          WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
    } else if (steady_clock::now() < deadline) {
      std::this_thread::sleep_for(milliseconds(2));
    } else {
      break;
    }
  }
  return exit_code_;
}

double Process::ProcessStatus(const std::string& name) const {
  const std::string status =
      ReadWholeFile("/proc/" + std::to_string(pid_) + "/status");
  return std::stod(status.substr(status.find(name + ':') + name.size() + 1));
}

std::string Process::Output() const {
  return ReadWholeFile(directory_.Path("output"));
}

bool Process::WaitForOutput(std::string_view text) {
  const auto deadline = steady_clock::now() + std::chrono::minutes(1);
  while (true) {
    const bool ended = Wait(milliseconds(2)).has_value();
    if (Output().find(text) != std::string::npos) return true;
    if (ended || steady_clock::now() > deadline) return false;
  }
}

}  // namespace primeap::server
