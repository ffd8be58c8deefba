export { readDiscussions as comments } from '../../services/review/discussions.ts';
