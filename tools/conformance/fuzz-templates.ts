import { TYPES, type Type } from './fuzz-calls';
import { Expressions } from './fuzz-expressions';
import type { Random } from './fuzz-random';

interface Block {
  readonly variables: Map<string, Type>;
  readonly depth: number;
  readonly isInLoop: boolean;
}

const TEXTS = [
  'a',
  ' ',
  '\n',
  '  b: ',
  '\n  - ',
  '\t\r\n',
  'é',
  '}}',
  '{{/* note */}}',
  '{{- /* note */ -}}',
];

export class TemplateGenerator {
  constructor(private readonly random: Random) {}

  template(): string {
    const top: Block = { variables: new Map(), depth: 2, isInLoop: false };
    if (this.random.chance(95)) return this.body(top);
    const helper = this.action('define "helper"') + this.body(top) + this.action('end');
    return helper + this.action(this.random.pick(['template "helper" .', 'include "helper" . | nindent 2']));
  }

  private body(outer: Block, added: readonly [string, Type][] = []): string {
    const block = { ...outer, variables: new Map([...outer.variables, ...added]), depth: outer.depth - 1 };
    const text = (): string => (this.random.chance(50) ? this.random.pick(TEXTS) : '');
    return this.random.several(1, 3, () => text() + this.statement(block)).join('') + text();
  }

  private statement(block: Block): string {
    const { random } = this;
    const draw = random.below(block.depth > 0 ? 100 : 70);
    if (draw < 50) return this.action(this.pipeline('any', block));
    if (draw < 65) return this.assignment(block);
    if (draw < 70) return block.isInLoop ? this.jump(block) : this.action(this.pipeline('string', block));
    return draw < 88 ? this.choice(random.pick(['if', 'with']), block) : this.range(block);
  }

  private assignment(block: Block): string {
    const name = this.random.pick(['$x', '$y', '$z']);
    const existing = this.random.chance(60) ? block.variables.get(name) : undefined;
    const type = existing ?? this.random.pick(TYPES);
    const action = this.action(`${name} ${existing ? '=' : ':='} ${this.pipeline(type, block)}`);
    block.variables.set(name, type);
    return action;
  }

  private jump(block: Block): string {
    const keyword = this.random.pick(['break', 'continue']);
    return this.action(`if ${this.pipeline('bool', block)}`) + this.action(keyword) + this.action('end');
  }

  private choice(keyword: string, block: Block): string {
    const branches = this.random.several(1, 2, () => this.random.pick(TYPES));
    const texts = branches.map((type, index) => {
      const opening = this.action(`${index > 0 ? 'else ' : ''}${keyword} ${this.pipeline(type, block)}`);
      return opening + this.body(block, keyword === 'with' ? [['.', type]] : []);
    });
    return texts.join('') + this.ending(block);
  }

  private range(block: Block): string {
    const { random } = this;
    const type = random.pick(['list', 'list', 'dict'] as const);
    const declared: [string, Type][] = [
      ['$k', type === 'list' ? 'int' : 'string'],
      ['$v', 'any'],
    ];
    const isCount = random.chance(10);
    declared.splice(0, isCount ? 1 : random.below(3));
    const declaration = declared.length > 0 ? `${declared.map(([name]) => name).join(', ')} := ` : '';
    const subject = isCount ? random.below(4) : this.pipeline(type, block);
    const opening = this.action(`range ${declaration}${subject}`);
    return (
      opening + this.body({ ...block, isInLoop: true }, [...declared, ['.', 'any']]) + this.ending(block)
    );
  }

  private ending(block: Block): string {
    return (this.random.chance(40) ? this.action('else') + this.body(block) : '') + this.action('end');
  }

  private pipeline(type: Type, { variables }: Block): string {
    return new Expressions(this.random, variables).pipeline(type, 1 + this.random.below(3));
  }

  private action(content: string): string {
    return (
      this.random.pick(['{{ ', '{{ ', '{{- ', '{{']) +
      content +
      this.random.pick([' }}', ' }}', ' -}}', '}}'])
    );
  }
}
