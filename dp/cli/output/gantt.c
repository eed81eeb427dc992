/* Draws a schedule as an SVG Gantt chart: a row for each machine, and a bar for each job. */
#include "output/labels.h"
#include "output/schedule.h"
#include "output/time_axis.h"

#include <inttypes.h>
#include <math.h>

/* In pixels. */
#define LEAST_LEFT 104
#define RIGHT 48
#define TOP 64
#define BOTTOM 56
#define PLOT_WIDTH 1100
#define TALLEST_ROW 36
#define SHORTEST_ROW 16
#define PREFERRED_HEIGHT 720
#define LETTER_WIDTH 7.3 /* of a 12-pixel monospace font */
#define SHARED_BAR_WIDTH 3

#define LONGEST_MACHINE_NAME 28
#define MOST_ROWS 1000
#define MOST_SINGLE_BARS 10000

#define LATE_COLOUR "#d7191c"
#define SHADES 5
static const char *const shades[SHADES] = {"#d3e4f5", "#a9cbe9", "#7db0db", "#3273ae", "#174a7c"};

typedef struct {
  FILE *out;
  const schedule *solved;
  name_index job_names;
  name_index machine_names;
  int left;
  size_t rows;
  double row_height;
  int64_t horizon;
  int64_t least_weight;
  int64_t most_weight;
} chart;

static double x_of(const chart *gantt, int64_t time) {
  return gantt->left + PLOT_WIDTH * ((double)time / (double)gantt->horizon);
}

static double y_of(const chart *gantt, size_t row) {
  return TOP + gantt->row_height * (double)row;
}

static int shade_of(const chart *gantt, double weight) {
  double range = (double)(gantt->most_weight - gantt->least_weight);
  if (range == 0) {
    return 1;
  }
  return (int)fmax(0, fmin(SHADES - 1, SHADES * (weight - (double)gantt->least_weight) / range));
}

static void draw_legend(const chart *gantt) {
  const notation *form = &gantt->solved->jobs->form;
  FILE *out = gantt->out;
  int right = gantt->left + PLOT_WIDTH;
  if (gantt->most_weight > gantt->least_weight) {
    fprintf(out, "<text x=\"%d\" y=\"48\" text-anchor=\"end\">Weight, %s to %s</text>\n",
            right - 20 * SHADES - 8, spell_weight(form, gantt->least_weight).text,
            spell_weight(form, gantt->most_weight).text);
    for (int shade = 0; shade < SHADES; shade++) {
      fprintf(out, "<path d=\"M%d 38h20v12h-20z\" fill=\"%s\"/>\n", right - 20 * (SHADES - shade),
              shades[shade]);
    }
  }
  if (gantt->solved->jobs->due.count > 0) {
    fprintf(out, "<text x=\"%d\" y=\"26\" text-anchor=\"end\">Late jobs: %zu</text>\n", right - 28,
            count_late(gantt->solved));
    fprintf(out, "<path d=\"M%d 20h20v5h-20z\" fill=\"" LATE_COLOUR "\"/>\n", right - 20);
  }
}

static void draw_heading(const chart *gantt) {
  const job_list *jobs = gantt->solved->jobs;
  FILE *out = gantt->out;
  fprintf(out, "<text x=\"%d\" y=\"26\" font-size=\"16\" font-weight=\"bold\">", gantt->left);
  write_summary(out, gantt->solved);
  fprintf(out, "</text>\n<text x=\"%d\" y=\"48\">Jobs: %zu. Machines: %" PRId64, gantt->left,
          job_count(jobs), jobs->m);
  if (gantt->rows < machines_used(gantt->solved)) {
    fprintf(out, ", of which the first %zu are shown", gantt->rows);
  }
  fputc('.', out);
  write_cost_unit(out, &jobs->form);
  fputs("</text>\n", out);
}

static void draw_centred(const chart *gantt, double x, double y, const char *text) {
  fprintf(gantt->out, "<text x=\"%.1f\" y=\"%.1f\" text-anchor=\"middle\">%s</text>\n", x, y, text);
}

static void draw_time_axis(const chart *gantt) {
  const notation *form = &gantt->solved->jobs->form;
  time_axis axis = lay_out_axis(form, gantt->horizon);
  double bottom = y_of(gantt, gantt->rows);
  for (const tick *mark = axis.ticks; mark < axis.ticks + axis.count; mark++) {
    double x = gantt->left + PLOT_WIDTH * mark->share;
    fprintf(gantt->out, "<path d=\"M%.1f %dV%.1f\" stroke=\"#ccc\"/>", x, TOP, bottom + 4);
    draw_centred(gantt, x, bottom + 18, mark->label.text);
    if (mark->day.length > 0) {
      draw_centred(gantt, x, bottom + 32, mark->day.text);
    }
  }
  draw_centred(gantt, gantt->left + PLOT_WIDTH / 2.0, bottom + (form->dated ? 48 : 38), axis.title);
}

static void draw_machines(const chart *gantt) {
  for (size_t row = 0; row < gantt->rows; row++) {
    const char *name = string_at(&gantt->solved->jobs->machine_names, row);
    label text = shorten(&gantt->machine_names, name, LONGEST_MACHINE_NAME);
    fprintf(gantt->out, "<text x=\"%d\" y=\"%.1f\" text-anchor=\"end\">", gantt->left - 8,
            y_of(gantt, row) + gantt->row_height / 2 + 4);
    if (text.end > 0) {
      write_label(gantt->out, text);
    } else {
      fprintf(gantt->out, "Machine %zu", row + 1);
    }
    fputs("</text>\n", gantt->out);
  }
}

static void draw_label(const chart *gantt, size_t j, int shade) {
  const schedule *solved = gantt->solved;
  double left = x_of(gantt, solved->start[j]);
  double right = x_of(gantt, end_of(solved, j));
  int room = (int)fmax(0, (right - left - 4) / LETTER_WIDTH);
  spelling number = spell_decimal((int64_t)j + 1, 0, SHORTEST);
  label text = {0};
  if (job_name(solved->jobs, j)[0] != '\0') {
    text = shorten(&gantt->job_names, job_name(solved->jobs, j), room);
  } else if (snprintf(NULL, 0, "%zu", job_count(solved->jobs)) <= room) {
    text = (label){.name = number.text, .end = number.length};
  }
  if (text.end > 0) {
    fprintf(gantt->out, "<text class=\"job\" x=\"%.1f\" y=\"%.1f\" fill=\"%s\">",
            (left + right) / 2, y_of(gantt, (size_t)solved->machine[j]) + gantt->row_height / 2 + 4,
            shade < 3 ? "#111" : "#fff");
    write_label(gantt->out, text);
    fputs("</text>\n", gantt->out);
  }
}

static void describe_bar(const chart *gantt, const uint32_t *job, size_t count, size_t late) {
  const schedule *solved = gantt->solved;
  const notation *form = &solved->jobs->form;
  FILE *out = gantt->out;
  if (count == 1) {
    write_name(out, &solved->jobs->names, job[0], FOR_XML);
    fprintf(out, ": weight %s", spell_weight(form, solved->jobs->w.value[job[0]]).text);
  } else {
    fprintf(out, "%zu jobs", count);
  }
  fprintf(out, ", from %s to %s", spell_time(form, solved->start[job[0]]).text,
          spell_time(form, end_of(solved, job[count - 1])).text);
  if (late > 0 && count == 1) {
    fprintf(out, ", late by %s", spell_span(form, tardiness_of(solved, job[0])).text);
  } else if (late > 0) {
    fprintf(out, ", %zu late", late);
  }
}

/* Draws one bar for `count` jobs that follow each other on a machine. */
static void draw_bar(const chart *gantt, const uint32_t *job, size_t count) {
  const schedule *solved = gantt->solved;
  FILE *out = gantt->out;
  double weight = 0;
  size_t late = 0;
  for (size_t k = 0; k < count; k++) {
    weight += (double)solved->jobs->w.value[job[k]];
    late += is_late(solved, job[k]);
  }
  int shade = shade_of(gantt, weight / (double)count);
  double x = x_of(gantt, solved->start[job[0]]);
  double y = y_of(gantt, (size_t)solved->machine[job[0]]) + 2;
  double width = x_of(gantt, end_of(solved, job[count - 1])) - x;
  width = fmax(width - fmin(1, width / 5), 0.1);
  double height = gantt->row_height - 4;
  fprintf(out, "<rect x=\"%.2f\" y=\"%.1f\" width=\"%.2f\" height=\"%.1f\" fill=\"%s\"><title>", x,
          y, width, height, shades[shade]);
  describe_bar(gantt, job, count, late);
  fputs("</title></rect>\n", out);
  if (late > 0) {
    double band = fmax(3, height / 6);
    fprintf(out,
            "<path class=\"late\" d=\"M%.2f %.1fh%.2fv%.1fH%.2fz\" fill=\"" LATE_COLOUR "\"/>\n", x,
            y + height - band, fmax(width, 1.5), band, x);
  }
  if (count == 1) {
    draw_label(gantt, job[0], shade);
  }
}

/* In a large schedule, jobs too short to see share a bar, which keeps the file small. */
static void draw_bars(const chart *gantt, const uint32_t *order) {
  const schedule *solved = gantt->solved;
  size_t n = job_count(solved->jobs);
  size_t end = 0;
  for (size_t first = 0; first < n && (size_t)solved->machine[order[first]] < gantt->rows;
       first = end) {
    double limit = x_of(gantt, solved->start[order[first]]) + SHARED_BAR_WIDTH;
    end = first + 1;
    while (n > MOST_SINGLE_BARS && end < n &&
           solved->machine[order[end]] == solved->machine[order[first]] &&
           x_of(gantt, end_of(solved, order[end])) < limit) {
      end++;
    }
    draw_bar(gantt, order + first, end - first);
  }
}

static chart lay_out(FILE *out, const schedule *solved) {
  const number_array *w = &solved->jobs->w;
  const string_array *machines = &solved->jobs->machine_names;
  chart gantt = {.out = out, .solved = solved, .left = LEAST_LEFT, .rows = machines_used(solved)};
  for (size_t k = 0; k < string_count(machines); k++) {
    double letters = fmin(LONGEST_MACHINE_NAME, text_width(string_at(machines, k)));
    gantt.left = (int)fmax(gantt.left, LETTER_WIDTH * letters + 24);
    gantt.rows += k == gantt.rows;
  }
  gantt.rows = gantt.rows < MOST_ROWS ? gantt.rows : MOST_ROWS;
  gantt.row_height =
      fmax(SHORTEST_ROW, fmin(TALLEST_ROW, floor(PREFERRED_HEIGHT / (double)(gantt.rows + 1))));
  gantt.horizon = makespan(solved);
  gantt.horizon += gantt.horizon == 0;
  for (size_t j = 0; j < w->count; j++) {
    if (j == 0 || w->value[j] < gantt.least_weight) {
      gantt.least_weight = w->value[j];
    }
    if (w->value[j] > gantt.most_weight) {
      gantt.most_weight = w->value[j];
    }
  }
  return gantt;
}

static void draw_chart(const chart *gantt, const uint32_t *order) {
  int width = gantt->left + PLOT_WIDTH + RIGHT;
  int height = (int)y_of(gantt, gantt->rows) + BOTTOM;
  fprintf(gantt->out,
          "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
          "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%d\" height=\"%d\" "
          "viewBox=\"0 0 %d %d\" font-family=\"sans-serif\" font-size=\"12\" fill=\"#222\">\n"
          "<style>.job{font-family:monospace;text-anchor:middle;pointer-events:none}"
          ".late{pointer-events:none}</style>\n"
          "<path d=\"M0 0H%dV%dH0z\" fill=\"#fff\"/>\n",
          width, height, width, height, width, height);
  draw_heading(gantt);
  draw_legend(gantt);
  draw_time_axis(gantt);
  draw_machines(gantt);
  draw_bars(gantt, order);
  fputs("</svg>\n", gantt->out);
}

bool write_gantt(FILE *out, const schedule *solved) {
  chart gantt = lay_out(out, solved);
  uint32_t *order = jobs_by_machine(solved);
  bool fits = order != NULL && index_names(&solved->jobs->names, &gantt.job_names) &&
              index_names(&solved->jobs->machine_names, &gantt.machine_names);
  if (fits) {
    draw_chart(&gantt, order);
  }
  free(order);
  free(gantt.job_names.name);
  free(gantt.machine_names.name);
  return fits;
}
