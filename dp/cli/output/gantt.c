/* Draws a schedule as an SVG Gantt chart: a row for each machine, and a bar for each job. */
#include "output/schedule.h"

#include <inttypes.h>
#include <math.h>

/* In pixels. */
#define LEFT 104
#define RIGHT 48
#define TOP 64
#define BOTTOM 48
#define PLOT_WIDTH 1100
#define TALLEST_ROW 36
#define SHORTEST_ROW 16
#define PREFERRED_HEIGHT 720
#define LETTER_WIDTH 7.3 /* of a 12-pixel monospace font */
#define SHARED_BAR_WIDTH 3

#define MOST_ROWS 1000
#define MOST_SINGLE_BARS 10000

#define ELLIPSIS "\xE2\x80\xA6"
#define SHADES 5
static const char *const shades[SHADES] = {"#d3e4f5", "#a9cbe9", "#7db0db", "#3273ae", "#174a7c"};

typedef struct {
  FILE *out;
  const schedule *solved;
  size_t rows;
  double row_height;
  int64_t horizon;
  int64_t least_weight;
  int64_t most_weight;
} chart;

static double x_of(const chart *gantt, int64_t time) {
  return LEFT + PLOT_WIDTH * ((double)time / (double)gantt->horizon);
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

static void draw_heading(const chart *gantt) {
  const job_list *jobs = gantt->solved->jobs;
  FILE *out = gantt->out;
  fprintf(out, "<text x=\"%d\" y=\"26\" font-size=\"16\" font-weight=\"bold\">", LEFT);
  write_summary(out, gantt->solved);
  fprintf(out, "</text>\n<text x=\"%d\" y=\"48\">Jobs: %zu. Machines: %" PRId64, LEFT,
          jobs->p.count, jobs->m);
  if (gantt->rows < machines_used(gantt->solved)) {
    fprintf(out, ", of which the first %zu are shown", gantt->rows);
  }
  fputs(".</text>\n", out);
  if (gantt->most_weight > gantt->least_weight) {
    int right = LEFT + PLOT_WIDTH;
    fprintf(out,
            "<text x=\"%d\" y=\"48\" text-anchor=\"end\">Weight, %" PRId64 " to %" PRId64
            "</text>\n",
            right - 20 * SHADES - 8, gantt->least_weight, gantt->most_weight);
    for (int shade = 0; shade < SHADES; shade++) {
      fprintf(out, "<path d=\"M%d 38h20v12h-20z\" fill=\"%s\"/>\n", right - 20 * (SHADES - shade),
              shades[shade]);
    }
  }
}

/* Returns the least of 1, 2, 5, 10, 20 and so on that leaves room for the labels. */
static int64_t tick_step(int64_t horizon) {
  int64_t most_ticks = horizon < 100000000 ? 12 : 5;
  int64_t step = 1;
  for (int turn = 0; horizon / step > most_ticks; turn++) {
    step = turn % 3 == 1 ? step / 2 * 5 : step * 2;
  }
  return step;
}

static void draw_axes(const chart *gantt) {
  FILE *out = gantt->out;
  double bottom = y_of(gantt, gantt->rows);
  int64_t step = tick_step(gantt->horizon);
  for (int64_t tick = 0; tick <= gantt->horizon / step; tick++) {
    double x = x_of(gantt, tick * step);
    fprintf(out, "<path d=\"M%.1f %dV%.1f\" stroke=\"#ccc\"/>", x, TOP, bottom + 4);
    fprintf(out, "<text x=\"%.1f\" y=\"%.1f\" text-anchor=\"middle\">%" PRId64 "</text>\n", x,
            bottom + 18, tick * step);
  }
  fprintf(out, "<text x=\"%d\" y=\"%.1f\" text-anchor=\"middle\">Time</text>\n",
          LEFT + PLOT_WIDTH / 2, bottom + 38);
  for (size_t row = 0; row < gantt->rows; row++) {
    fprintf(out, "<text x=\"%d\" y=\"%.1f\" text-anchor=\"end\">Machine %zu</text>\n", LEFT - 8,
            y_of(gantt, row) + gantt->row_height / 2 + 4, row + 1);
  }
}

/* Copies to `label` what fits `room` letters; East Asian letters and emoji count twice. */
static void shorten(const char *name, int room, char *label) {
  const char *cut = name;
  int width = 0;
  for (const char *at = name; *at != '\0' && width <= room;) {
    uint32_t character = next_character(&at);
    width += character < ' ' ? 6 : 1 + (character >= 0x1100);
    cut = width < room ? at : cut;
  }
  if (width <= room) {
    stpcpy(label, name);
  } else if (room > 3) {
    stpcpy(stpncpy(label, name, (size_t)(cut - name)), ELLIPSIS);
  }
}

static void draw_label(const chart *gantt, size_t j, int shade) {
  const schedule *solved = gantt->solved;
  double left = x_of(gantt, solved->start[j]);
  double right = x_of(gantt, end_of(solved, j));
  int room = (int)((right - left - 4) / LETTER_WIDTH);
  char label[PLOT_WIDTH] = "";
  if (job_name(solved->jobs, j)[0] != '\0') {
    shorten(job_name(solved->jobs, j), room, label);
  } else if (snprintf(NULL, 0, "%zu", solved->jobs->p.count) <= room) {
    snprintf(label, sizeof label, "%zu", j + 1);
  }
  if (label[0] != '\0') {
    fprintf(gantt->out, "<text class=\"job\" x=\"%.1f\" y=\"%.1f\" fill=\"%s\">",
            (left + right) / 2, y_of(gantt, (size_t)solved->machine[j]) + gantt->row_height / 2 + 4,
            shade < 3 ? "#111" : "#fff");
    write_text(gantt->out, label, FOR_XML);
    fputs("</text>\n", gantt->out);
  }
}

/* Draws one bar for `count` jobs that follow each other on a machine. */
static void draw_bar(const chart *gantt, const uint32_t *job, size_t count) {
  const schedule *solved = gantt->solved;
  FILE *out = gantt->out;
  double weight = 0;
  for (size_t k = 0; k < count; k++) {
    weight += (double)solved->jobs->w.value[job[k]];
  }
  int shade = shade_of(gantt, weight / (double)count);
  int64_t start = solved->start[job[0]];
  int64_t end = end_of(solved, job[count - 1]);
  double width = x_of(gantt, end) - x_of(gantt, start);
  fprintf(out, "<rect x=\"%.2f\" y=\"%.1f\" width=\"%.2f\" height=\"%.1f\" fill=\"%s\"><title>",
          x_of(gantt, start), y_of(gantt, (size_t)solved->machine[job[0]]) + 2,
          fmax(width - fmin(1, width / 5), 0.1), gantt->row_height - 4, shades[shade]);
  if (count == 1) {
    write_job_name(out, solved->jobs, job[0], FOR_XML);
    fprintf(out, ": weight %" PRId64, solved->jobs->w.value[job[0]]);
  } else {
    fprintf(out, "%zu jobs", count);
  }
  fprintf(out, ", from %" PRId64 " to %" PRId64 "</title></rect>\n", start, end);
  if (count == 1) {
    draw_label(gantt, job[0], shade);
  }
}

/* In a large schedule, jobs too short to see share a bar, which keeps the file small. */
static void draw_bars(const chart *gantt, const uint32_t *order) {
  const schedule *solved = gantt->solved;
  size_t n = solved->jobs->p.count;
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
  chart gantt = {.out = out, .solved = solved, .rows = machines_used(solved)};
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

bool write_gantt(FILE *out, const schedule *solved) {
  uint32_t *order = jobs_by_machine(solved);
  if (order == NULL) {
    return false;
  }
  chart gantt = lay_out(out, solved);
  int width = LEFT + PLOT_WIDTH + RIGHT;
  int height = (int)y_of(&gantt, gantt.rows) + BOTTOM;
  fprintf(out,
          "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
          "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%d\" height=\"%d\" "
          "viewBox=\"0 0 %d %d\" font-family=\"sans-serif\" font-size=\"12\" fill=\"#222\">\n"
          "<style>.job{font-family:monospace;text-anchor:middle;pointer-events:none}</style>\n"
          "<path d=\"M0 0H%dV%dH0z\" fill=\"#fff\"/>\n",
          width, height, width, height, width, height);
  draw_heading(&gantt);
  draw_axes(&gantt);
  draw_bars(&gantt, order);
  fputs("</svg>\n", out);
  free(order);
  return true;
}
