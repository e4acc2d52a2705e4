import { takeJobs } from '../slices/job-thread';
import { writeWorkbook, type Sheet } from './write-workbook';

takeJobs((sheets: string) => writeWorkbook(JSON.parse(sheets) as Sheet[]));
