/**
 * A queue of jobs before some threads. A thread starts when it is needed, and outlives its run by a few seconds. The pool is
 * our own because it must serve both platforms, send a large set-up to each thread once, and stop a job that is running.
 */
import { InputError } from '@golomb-codes/core';
import type { Platform, Thread } from '../platform.js';
import type { JobRequest, Reply, Request } from './serve.js';

/** So a sweep over many codes starts its threads once. */
const IDLE_MILLISECONDS = 10_000;

export interface Task extends Required<JobRequest> {
  signal?: AbortSignal;
  resolve(answer: unknown): void;
  reject(error: unknown): void;
}

interface Member {
  thread: Thread;
  /** The ids of the set-ups that it holds. */
  prepared: Set<number>;
  task?: Task;
  cancelRetirement?: () => void;
}

export class Pool {
  private readonly members = new Set<Member>();
  private queue: Task[] = [];
  /** A signal gets one listener, however many tasks it covers. */
  private readonly watched = new WeakSet<AbortSignal>();

  constructor(
    private readonly size: number,
    private readonly platform: Pick<Platform, 'startThread' | 'later'>,
  ) {}

  /** Tasks start in the order in which they are added. A task whose signal fires is rejected at once. */
  add(task: Task): void {
    const { signal } = task;
    if (signal?.aborted) return task.reject(signal.reason);
    if (signal && !this.watched.has(signal)) {
      this.watched.add(signal);
      signal.addEventListener('abort', () => this.cancel(signal));
    }
    this.queue.push(task);
    this.dispatch();
  }

  /** Drops a set-up, and its tasks that have not begun. */
  forget(id: number): void {
    this.rejectWaiting((task) => task.id === id, AbortSignal.abort().reason);
    for (const { thread, prepared } of this.members)
      if (prepared.delete(id)) thread.post({ forget: id } satisfies Request);
  }

  private rejectWaiting(isMeant: (task: Task) => boolean, reason: unknown): void {
    for (const task of this.queue.filter(isMeant)) task.reject(reason);
    this.queue = this.queue.filter((task) => !isMeant(task));
  }

  /** A job that has begun can be stopped only with its thread. */
  private cancel(signal: AbortSignal): void {
    this.rejectWaiting((task) => task.signal === signal, signal.reason);
    for (const member of [...this.members])
      if (member.task?.signal === signal) this.end(member, signal.reason);
  }

  private dispatch(): void {
    while (this.queue.length > 0) {
      const idle = [...this.members].find(({ task }) => !task);
      if (!idle && this.members.size === this.size) return;
      const task = this.queue.shift()!;
      try {
        this.assign(idle ?? this.start(), task);
      } catch (error) {
        task.reject(error);
      }
    }
  }

  private start(): Member {
    const thread = this.platform.startThread({
      onMessage: (reply) => this.receive(member, reply as Reply),
      onError: (error) => this.end(member, error),
    });
    const member: Member = { thread, prepared: new Set() };
    this.members.add(member);
    this.rest(member);
    return member;
  }

  private assign(member: Member, task: Task): void {
    const { id, prepare, job, input } = task;
    member.thread.post({ id, job, input, ...(!member.prepared.has(id) && { prepare }) } satisfies Request);
    member.prepared.add(id);
    member.task = task;
    member.cancelRetirement?.();
    member.thread.setBusy(true);
  }

  private rest(member: Member): void {
    member.task = undefined;
    member.thread.setBusy(false);
    member.cancelRetirement = this.platform.later(() => this.end(member), IDLE_MILLISECONDS);
  }

  private receive(member: Member, reply: Reply): void {
    const { task } = member;
    if (!task) return;
    if ('answer' in reply) task.resolve(reply.answer);
    else task.reject(reply.name === 'InputError' ? new InputError(reply.error.message) : reply.error);
    this.rest(member);
    this.dispatch();
  }

  /** Ends a thread, and rejects the task that it has. */
  private end(member: Member, reason?: unknown): void {
    if (!this.members.delete(member)) return;
    member.cancelRetirement?.();
    member.thread.terminate();
    member.task?.reject(reason);
    member.task = undefined;
    this.dispatch();
  }
}
