interface Bucket {
  index: number;
  lowAt: number;
  low: number;
  highAt: number;
  high: number;
}

/** Thins a series of any length to the least and greatest value of at most `capacity` equal spans of time. */
export class ThinnedSeries {
  private buckets: Bucket[] = [];
  private start = NaN;
  /** Of a bucket, s. It doubles whenever the series outgrows the buckets. */
  private width = 1e-15;

  constructor(private readonly capacity: number) {}

  /** Times must not fall. */
  add(time: number, value: number): void {
    if (this.buckets.length === 0) this.start = time;
    while (time - this.start >= this.capacity * this.width) this.widen();
    this.include(Math.floor((time - this.start) / this.width), time, value);
  }

  points(): { x: number[]; y: number[] } {
    const [x, y]: number[][] = [[], []];
    for (const { lowAt, low, highAt, high } of this.buckets) {
      x.push(Math.min(lowAt, highAt));
      y.push(lowAt <= highAt ? low : high);
      if (lowAt === highAt) continue;
      x.push(Math.max(lowAt, highAt));
      y.push(lowAt <= highAt ? high : low);
    }
    return { x, y };
  }

  private include(index: number, time: number, value: number): void {
    const last = this.buckets[this.buckets.length - 1];
    if (last?.index !== index) this.buckets.push({ index, lowAt: time, low: value, highAt: time, high: value });
    else if (value < last.low) [last.lowAt, last.low] = [time, value];
    else if (value > last.high) [last.highAt, last.high] = [time, value];
  }

  private widen(): void {
    const narrow = this.buckets;
    this.buckets = [];
    this.width *= 2;
    for (const { index, lowAt, low, highAt, high } of narrow) {
      this.include(index >> 1, lowAt, low);
      this.include(index >> 1, highAt, high);
    }
  }
}
