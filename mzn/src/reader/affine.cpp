// Arithmetic on forms. It uses that each job is on exactly one machine.
#include "reader/affine.hh"

namespace PmWct::Fzn::Reader {
namespace {

constexpr Wide TOO_LARGE = Wide{1} << 62;

bool is_too_large(Wide number) {
  return number >= TOO_LARGE || number <= -TOO_LARGE;
}

/// Returns the least of the most frequent weights, unless none is more frequent than `zeros`.
std::int64_t most_frequent(std::vector<std::int64_t> weights, std::size_t zeros) {
  std::sort(weights.begin(), weights.end());
  std::int64_t best = 0;
  auto most = static_cast<std::ptrdiff_t>(zeros);
  for (auto run = weights.begin(); run != weights.end();) {
    const auto next = std::upper_bound(run, weights.end(), *run);
    if (next - run > most) {
      most = next - run;
      best = *run;
    }
    run = next;
  }
  return best;
}

} // namespace

Affine Affine::number(Wide value) {
  return Affine().add(value);
}

Affine Affine::of(std::int64_t column) {
  return {{{column, 1}}};
}

Affine &Affine::add(Wide value) {
  overflowed = overflowed || is_too_large(value + constant);
  constant = overflowed ? 0 : static_cast<std::int64_t>(value + constant);
  return *this;
}

void Affine::add_entry(std::int64_t column, Wide weight) {
  overflowed = overflowed || is_too_large(weight);
  if (!overflowed && weight != 0) {
    entries.push_back({column, static_cast<std::int64_t>(weight)});
  }
}

Affine &Affine::add(Wide factor, const Affine &other) {
  overflowed = overflowed || other.overflowed || is_too_large(factor);
  if (overflowed) {
    return *this;
  }
  for (const Entry &entry : other.entries) {
    add_entry(entry.column, factor * entry.weight);
  }
  return add(factor * other.constant);
}

Affine Affine::times(Wide factor) const {
  Affine product;
  product.add(factor, *this);
  return product;
}

Affine Affine::complement() const {
  return times(-1).add(1);
}

std::int64_t Affine::weight_of(std::int64_t column) const {
  const auto found = std::partition_point(
      entries.begin(), entries.end(), [&](const Entry &entry) { return entry.column < column; });
  return found != entries.end() && found->column == column ? found->weight : 0;
}

void Case::add_to(Affine &form, Wide weight) const {
  form.add(weight * offset);
  if (column >= 0) {
    form.add_entry(column, weight * sign);
  }
}

std::size_t Columns::end_of_part(const Affine &form, std::size_t begin) const {
  const std::int64_t first = form.entries[begin].column;
  const std::int64_t beyond = first < pairs() ? (first / m + 1) * m : first;
  std::size_t end = begin + 1;
  while (end < form.entries.size() && form.entries[end].column < beyond) {
    end++;
  }
  return end;
}

void Columns::level(const Affine &form, std::size_t begin, std::size_t end, Affine &result) const {
  const std::int64_t first = form.entries[begin].column;
  if (first >= pairs() || 2 * (end - begin) <= domains[first / m].size()) {
    for (std::size_t i = begin; i < end; i++) {
      result.entries.push_back(form.entries[i]);
    }
    return;
  }
  const auto job = static_cast<int>(first / m);
  std::vector<std::int64_t> weights;
  for (std::size_t i = begin; i < end; i++) {
    weights.push_back(form.entries[i].weight);
  }
  const std::int64_t usual = most_frequent(weights, domains[job].size() - weights.size());
  result.add(usual);
  for (const int machine : domains[job]) {
    const std::int64_t column = placement(job, machine);
    const bool is_listed = begin < end && form.entries[begin].column == column;
    result.add_entry(column, Wide{is_listed ? form.entries[begin++].weight : 0} - usual);
  }
}

Affine Columns::tidy(Affine form) const {
  std::sort(form.entries.begin(), form.entries.end(),
            [](const Entry &a, const Entry &b) { return a.column < b.column; });
  Affine merged{{}, form.constant, form.overflowed};
  for (std::size_t i = 0; i < form.entries.size();) {
    const std::int64_t column = form.entries[i].column;
    Wide weight = 0;
    for (; i < form.entries.size() && form.entries[i].column == column; i++) {
      weight += form.entries[i].weight;
    }
    merged.add_entry(column, weight);
  }
  if (!has_placements(merged)) {
    return merged;
  }
  Affine result{{}, merged.constant, merged.overflowed};
  for (std::size_t begin = 0; begin < merged.entries.size();) {
    const std::size_t end = end_of_part(merged, begin);
    level(merged, begin, end, result);
    begin = end;
  }
  return result;
}

Range Columns::range(const Affine &form) const {
  if (form.overflowed) {
    return {-TOO_LARGE * TOO_LARGE, TOO_LARGE * TOO_LARGE};
  }
  Range total{form.constant, form.constant};
  for (std::size_t begin = 0; begin < form.entries.size();) {
    const std::size_t end = end_of_part(form, begin);
    const auto [column, weight] = form.entries[begin];
    Range part;
    if (column >= pairs()) {
      const Range &own = bounds[variable(column)];
      part = weight > 0 ? Range{weight * own.min, weight * own.max}
                        : Range{weight * own.max, weight * own.min};
    }
    for (std::size_t i = begin; column < pairs() && i < end; i++) {
      part = {std::min<Wide>(part.min, form.entries[i].weight),
              std::max<Wide>(part.max, form.entries[i].weight)};
    }
    total = {total.min + part.min, total.max + part.max};
    begin = end;
  }
  return total;
}

std::vector<Affine> Columns::parts(const Affine &form) const {
  std::vector<Affine> all;
  for (std::size_t i = 0; i < form.entries.size();) {
    all.emplace_back();
    for (const std::size_t end = end_of_part(form, i); i < end; i++) {
      all.back().entries.push_back(form.entries[i]);
    }
  }
  return all;
}

std::vector<Case> Columns::cases(const Affine &form) const {
  if (form.overflowed || (!form.entries.empty() && end_of_part(form, 0) < form.entries.size())) {
    return {};
  }
  if (form.entries.empty()) {
    return {{form.constant, -1, 0, 1}};
  }
  const auto [first, weight] = form.entries[0];
  if (first >= pairs()) {
    const auto [min, max] = bounds[variable(first)];
    if (max - min != 1) {
      return {};
    }
    return {{form.constant + weight * min, first, -1, static_cast<std::int64_t>(max)},
            {form.constant + weight * max, first, 1, static_cast<std::int64_t>(-min)}};
  }
  const auto job = static_cast<int>(first / m);
  std::vector<Case> all;
  for (const int machine : domains[job]) {
    const std::int64_t column = placement(job, machine);
    all.push_back({Wide{form.constant} + form.weight_of(column), column, 1, 0});
  }
  return all;
}

} // namespace PmWct::Fzn::Reader
