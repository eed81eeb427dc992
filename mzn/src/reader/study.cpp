// What the steps of reading share.
#include "reader/study.hh"

namespace PmWct::Fzn::Reader {

Affine Study::form_of(const Term &term) const {
  if (!term.is_variable()) {
    return Affine::number(term.whole);
  }
  return meanings[term.variable].value_or(Affine::of(columns.of_variable(term.variable)));
}

Affine Study::form_of(const Gecode::IntVar &variable) const {
  const Term term{record.find(variable), 0, variable.min()};
  Affine form = form_of(term);
  form.overflowed = !term.is_variable() && !variable.assigned();
  return form;
}

Affine Study::resolve(const Affine &form) const {
  Affine result{{}, form.constant, form.overflowed};
  for (const Entry &entry : form.entries) {
    const int variable = columns.variable(entry.column);
    const std::optional<Affine> *meaning = variable >= 0 ? &meanings[variable] : nullptr;
    if (meaning != nullptr && meaning->has_value()) {
      result.add(entry.weight, **meaning);
    } else {
      result.entries.push_back(entry);
    }
    // One short constraint on many long definitions must not take all the memory.
    result.overflowed = result.overflowed || result.entries.size() > form.entries.size() + room;
  }
  return columns.tidy(std::move(result));
}

int Study::claim(const Affine &form) {
  const int variable = form.entries.size() == 1 ? columns.variable(form.entries[0].column) : -1;
  if (variable < 0 || claimed[variable]) {
    return -1;
  }
  claimed[variable] = true;
  return variable;
}

bool Study::afford(std::size_t entries) {
  const bool fits = entries <= room;
  room -= std::min(entries, room);
  return fits;
}

} // namespace PmWct::Fzn::Reader
