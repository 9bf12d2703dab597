// What both programs' command lines share. Only the two mains include this, as CLI11 is slow to
// compile.
#pragma once

#include <fmt/format.h>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <algorithm>
#include <charconv>
#include <concepts>
#include <cstdlib>
#include <limits>
#include <optional>
#include <sstream>
#include <string>
#include <utility>
#include <vector>

#include "ffddm/parser.hpp"
#include "tools/cli/program/console.hpp"

namespace ffddm {

/// Help that gives an option's argument and leaves out which options it cannot be combined with.
class ShortHelp : public CLI::Formatter {
 public:
  std::string make_option_opts(const CLI::Option* option) const override {
    const bool has_argument = option->get_type_size() != 0 && !option->get_type_name().empty();
    return has_argument && option->get_expected_max() > 0 ? " " + option->get_type_name() : "";
  }
};

/// An option that takes one of a few words, and sets `target` to what goes with it.
template <typename Target, typename Meaning>
CLI::Option* add_choice(CLI::App& app, const std::string& name, Target& target,
                        const std::vector<std::pair<std::string, Meaning>>& choices,
                        const std::string& help) {
  std::string words;
  for (const auto& choice : choices) {
    words += (words.empty() ? "" : "|") + choice.first;
  }
  const auto choose = [=, &target](const std::string& word) {
    const auto found = std::ranges::find(choices, word, &std::pair<std::string, Meaning>::first);
    if (found == choices.end()) {
      throw CLI::ValidationError(name, "expected " + words + ", found '" + word + "'");
    }
    target = found->second;
  };
  return app.add_option_function<std::string>(name, choose, help)->type_name(words);
}

inline constexpr std::size_t kMaxMegabytes = std::numeric_limits<std::size_t>::max() >> 20;
/// Larger bounds only guard against overflow, and would clutter a message.
inline constexpr int kLargestBoundShown = 1000000;
inline constexpr double kMaxSeconds = 1e9;

template <std::integral Number>
bool read_decimal(const std::string& text, Number& number) {
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  return error == std::errc() && end == text.data() + text.size();
}

/// `from_chars` for a double would have every run load the maths library.
inline bool read_decimal(const std::string& text, double& number) {
  char* end = nullptr;
  number = std::strtod(text.c_str(), &end);
  return !text.empty() && *end == '\0' && text.find_first_not_of("0123456789.eE+-") == text.npos;
}

/// A decimal number within bounds. CLI11's own conversion would read `010` as eight.
template <typename Number, typename Set>
CLI::Option* add_number(CLI::App& app, const std::string& name, Number least, Number most, Set set,
                        const std::string& help) {
  const auto read = [=](const std::string& text) {
    Number number = 0;
    if (!read_decimal(text, number) || number < least || number > most) {
      const char* kind = std::is_integral_v<Number> ? "a whole number" : "a number";
      const std::string end_of_range =
          most < kLargestBoundShown ? fmt::format(" to {}", most) : " up";
      throw CLI::ValidationError(
          name, fmt::format("expected {} from {}{}, found '{}'", kind, least, end_of_range, text));
    }
    set(number);
  };
  return app.add_option_function<std::string>(name, read, help)->type_name("N");
}

inline void add_solver(CLI::App& app, Method& method) {
  add_choice<Method, Method>(app, "--solver", method,
                             {{"cp", Method::projection}, {"cu", Method::unification}},
                             "Constraint projection (the default) or constraint unification");
}

inline void add_tokens(CLI::App& app, ParserOptions& parser) {
  add_choice<Tokens, Tokens>(app, "--tokens", parser.tokens,
                             {{"forgiving", Tokens::forgiving},
                              {"exact", Tokens::exact},
                              {"characters", Tokens::characters}},
                             "Forgive punctuation and case (the default), take tokens\nas typed, "
                             "or split text without spaces in every way");
  app.add_flag_callback(
      "--no-guess", [&] { parser.guess = false; }, "Leave out the grammar's :unknown patterns");
}

inline void add_start(CLI::App& app, std::string& start) {
  app.add_option("--start", start, "Take roots with this label, in place of the grammar's own")
      ->type_name("LABEL");
}

inline void add_limits(CLI::App& app, Limits& limits, const std::string& work,
                       const std::string& more_timed = "") {
  add_number<double>(
      app, "--timeout", 0, kMaxSeconds, [&](double seconds) { limits.timeout_seconds = seconds; },
      "Time for " + work + more_timed + " (default: 0, no limit)")
      ->type_name("SECONDS");
  const auto set_memory = [&](std::size_t megabytes) { limits.max_memory_bytes = megabytes << 20; };
  add_number<std::size_t>(
      app, "--max-memory", 1, kMaxMegabytes, set_memory,
      fmt::format("Memory for {} (default: {})", work, limits.max_memory_bytes >> 20))
      ->type_name("MB");
}

inline void add_encoding(CLI::App& app, std::string& encoding) {
  app.add_option("--encoding", encoding, "The encoding of the files read (default: detected)")
      ->type_name("NAME");
}

/// CLI11 splits an argument such as `[a,b]` into several, but a sentence may look like that. A
/// NUL, which no argument holds, shields it, and each option takes that off again.
inline std::vector<std::string> shield_arguments(CLI::App& app, int argc, char** argv) {
  std::vector<std::string> reversed;
  bool shielded = false;
  for (int i = argc - 1; i > 0; --i) {
    if (reversed.emplace_back(argv[i]).ends_with(']')) {
      reversed.back() += '\0';
      shielded = true;
    }
  }
  if (shielded) {
    std::vector<CLI::App*> commands = app.get_subcommands([](CLI::App*) { return true; });
    commands.push_back(&app);
    for (CLI::App* command : commands) {
      for (CLI::Option* option : command->get_options()) {
        option->transform([](const std::string& text) { return text.substr(0, text.find('\0')); });
      }
    }
  }
  return reversed;
}

/// Returns an exit status if there is nothing more to do: after help, or wrong usage.
inline std::optional<Exit> read_command_line(CLI::App& app, int argc, char** argv,
                                             Console& console) {
  app.set_version_flag("--version", app.get_name() + " " + FFDDM_VERSION, "Print the version");
  try {
    app.parse(shield_arguments(app, argc, argv));
    return std::nullopt;
  } catch (const CLI::Success& request) {
    std::ostringstream text;
    app.exit(request, text, text);
    console.write(text.str());
    return Exit::done;
  } catch (const CLI::ParseError& error) {
    std::string command = app.get_name();
    for (const CLI::App* subcommand : app.get_subcommands()) {
      command += " " + subcommand->get_name();
    }
    console.remark(std::string("error: ") + error.what());
    Console::tell("See '" + command + " --help'.\n");
    return Exit::bad_input;
  }
}

}  // namespace ffddm
