import { type JMapperAPI, type MappingProfile, Profile } from 'nestjs-jmapper';
import {
  BankPaymentDto,
  CardPaymentDto,
  CreateBankPaymentDto,
  CreateCardPaymentDto,
  CreatePaymentDto,
  PaymentDto,
} from './payment.dto.js';
import { BankPayment, CardPayment, Payment } from './payment.entity.js';

@Profile()
export class PaymentProfile implements MappingProfile {
  configure(api: JMapperAPI): void {
    // A request is plain JSON, so its tag picks the class.
    api
      .mapping(CreatePaymentDto, Payment)
      .require('source')
      .ignoreSource('kind')
      .subtype(CreateCardPaymentDto, CardPayment, { kind: 'card' })
      .subtype(CreateBankPaymentDto, BankPayment, { kind: 'bank' });

    api
      .mapping(Payment, PaymentDto)
      .subtype(CardPayment, CardPaymentDto)
      .subtype(BankPayment, BankPaymentDto);
    api.mapping(CardPayment, CardPaymentDto).ignore('kind');
    api.mapping(BankPayment, BankPaymentDto).ignore('kind');
  }
}
