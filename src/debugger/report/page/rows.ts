import { element } from './dom';

const HEIGHT = 24;

/** A list that puts only the rows in view into the page, and so stays quick at any length. It works by keyboard. */
export class Rows<Row> {
  rows: readonly Row[] = [];
  selected = -1;
  /** A row that is clicked stays under the pointer. */
  private isClicked = false;
  private readonly track = element('div', 'track');

  constructor(
    private readonly box: HTMLElement,
    private readonly render: (row: Row) => HTMLElement,
    private readonly choose: (row: Row) => void,
  ) {
    this.track.role = 'none';
    box.append(this.track);
    box.addEventListener('scroll', () => this.draw());
    new ResizeObserver(() => this.draw()).observe(box);
    box.addEventListener('click', (event) => {
      const index = (event.target as HTMLElement).closest<HTMLElement>('.row')?.dataset.index;
      this.isClicked = true;
      if (index) this.choose(this.rows[Number(index)]!);
      this.isClicked = false;
    });
    box.addEventListener('keydown', (event) => this.onKey(event));
  }

  show(rows: readonly Row[], selected: number): void {
    [this.rows, this.selected] = [rows, selected];
    this.track.style.height = `${rows.length * HEIGHT}px`;
    this.draw();
  }

  /** Scrolls just far enough for a near row, and to the middle for a distant one. */
  reveal(index: number): void {
    if (index < 0 || this.isClicked) return;
    const { scrollTop, clientHeight } = this.box;
    const top = index * HEIGHT;
    const margin = Math.min(HEIGHT * 2, clientHeight / 4);
    const nearest = Math.min(top - margin, Math.max(scrollTop, top + HEIGHT + margin - clientHeight));
    this.box.scrollTop = Math.abs(nearest - scrollTop) > HEIGHT * 3 ? top - clientHeight / 3 : nearest;
    this.draw();
  }

  private onKey(event: KeyboardEvent): void {
    const page = Math.floor(this.box.clientHeight / HEIGHT);
    const moves: Record<string, number> = {
      ArrowDown: 1,
      ArrowUp: -1,
      PageDown: page,
      PageUp: -page,
      End: Infinity,
      Home: -Infinity,
      Enter: 0,
    };
    const move = moves[event.key];
    if (move === undefined || this.rows.length === 0) return;
    event.preventDefault();
    this.choose(this.rows[Math.max(0, Math.min(this.rows.length - 1, this.selected + move))]!);
  }

  private draw(): void {
    const first = Math.max(0, Math.floor(this.box.scrollTop / HEIGHT) - 8);
    const visible = this.rows
      .slice(first, first + Math.ceil(this.box.clientHeight / HEIGHT) + 16)
      .map((row, offset) => {
        const index = first + offset;
        const made = this.render(row);
        made.classList.add('row');
        made.id = `${this.box.id}-${index}`;
        made.dataset.index = String(index);
        made.ariaSelected = String(index === this.selected);
        made.style.top = `${index * HEIGHT}px`;
        return made;
      });
    this.track.replaceChildren(...(this.rows.length > 0 ? visible : [element('p', 'nothing', 'Nothing to show.')]));
    if (this.selected >= 0) this.box.setAttribute('aria-activedescendant', `${this.box.id}-${this.selected}`);
    else this.box.removeAttribute('aria-activedescendant');
  }
}
